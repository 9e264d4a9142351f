"""Questions about a plan that are answered by solving or replaying others."""
