"""From history and forecasts to scenarios."""
