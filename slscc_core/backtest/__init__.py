"""Plans made at earlier points of a history, replayed against what really happened."""
