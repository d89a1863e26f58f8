"""The Balance tab. ``tab`` lays it out, and each other module adds one of its parts."""
