"""Running long jobs: progress, cancelling, time budgets and worker processes."""
