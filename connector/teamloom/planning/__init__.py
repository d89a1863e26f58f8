"""Students and last night's teams in, tonight's teams out. Nothing here touches a file."""
