"""Reads the XML inside a workbook.

openpyxl gives a cell's formula or its result but never both, and is several times too slow for a
long list. python-calamine is fast, but tells neither percentages nor errors nor formulas.
"""
