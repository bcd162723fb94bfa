"""Task tables: one task a row, in CSV, TSV or a workbook.

`sources` finds the table, `alignment` and `rows` tidy it, and `columns` gives each column its role. `plan`
reads it once: `ids`, `parents`, `spans` and `outline` sort out the tasks, and `durations`, `linking`,
`arrows`, `bounds` and `timeline` read their cells. `choosing` holds the readings that a table allows against
its own dates. `undated` and `strays` look for what else would be misread. `building`
makes the project.
"""
