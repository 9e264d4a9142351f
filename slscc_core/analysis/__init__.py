"""Questions answered by solving or replaying many plans."""
