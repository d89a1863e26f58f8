"""Splitting cells such as ``Coding, Writing`` into options, but not ``Engineering, Civil``.

No cell shows by itself which of the two it is, so the whole column is asked. ``value_cells`` reads
a column that may or may not hold tick boxes, and ``slot_cells`` one of time slots, which does.
"""
