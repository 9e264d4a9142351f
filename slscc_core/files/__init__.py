"""Tables in; cases, workbooks and reports out; the saved workspace."""
