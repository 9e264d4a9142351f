"""What a browser tab holds: its visitor, working case and unfinished edits."""
