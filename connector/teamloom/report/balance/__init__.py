"""The Balance tab. ``tab`` lays it out, and each other module gives one of its parts."""
