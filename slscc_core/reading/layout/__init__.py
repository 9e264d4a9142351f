"""Stage 4, layout: where a table keeps its names, periods and figures."""
