"""Teams to Canvas, Moodle, Blackboard and Brightspace: as files, or live."""
