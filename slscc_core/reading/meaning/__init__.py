"""Stage 5, meaning: a history, a forecast, scenarios or costs."""
