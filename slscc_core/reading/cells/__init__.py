"""Stage 2, cells: delimited text and workbooks become a `Table`."""
