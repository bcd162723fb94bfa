"""Task tables: one task a row, in CSV, TSV or a workbook.

`sources` finds the table, `columns` gives each column its role, `rows`, `parents` and `outline` sort out the
tasks, `durations`, `predecessors` and `bounds` read their cells, and `building` makes the project.
"""
