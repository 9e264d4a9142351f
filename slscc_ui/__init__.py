"""Widgets, page state and background jobs of the dashboard."""
