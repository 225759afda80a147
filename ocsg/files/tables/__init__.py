"""Problems in spreadsheets: from CSV files and workbooks to grids, tables and a problem."""
