"""Plans and cases written as CSV, workbooks, reports and JSON."""
