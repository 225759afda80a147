"""Files for people who do not have ocsg: the report, workbooks, CSV and LaTeX."""
