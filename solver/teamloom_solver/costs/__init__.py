"""The costs that the search adds up, one to a module.

Each keeps a ``Table`` for one block of teams and offers the same functions:

``build``   allocate the table, in Python
``load``    fill it in from the seating
``change``  what swapping two students would add to the cost
``apply``   bring the table up to date, just after the seating has changed
``total``   the cost as it stands, in Python

Cheap costs also ``scan``: the change for one student against every partner, in one
vectorised pass. The others are checked only for swaps that the scan finds promising.
``preferences`` is scanned too, but not vectorised. Its table is None if nobody has any.
``objective`` stands for whichever of ``variance`` and ``distance`` is in use.
``swaps`` is the one module that combines them.
"""
