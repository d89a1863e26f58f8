"""Tonight's teams as tabs, described without reference to a back end."""
