"""Stage 3, values: what a heading, a number or a period label means."""
