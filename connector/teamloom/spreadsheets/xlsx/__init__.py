"""Our tabs, spliced into an .xlsx file without disturbing anything else in it.

No library can load and save a workbook without losing part of it (formula results,
slicers, threaded comments and more), so we edit the zip archive ourselves.
"""
