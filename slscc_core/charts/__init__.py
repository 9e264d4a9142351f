"""One Plotly figure per function, shared by pages and reports."""
