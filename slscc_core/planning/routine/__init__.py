"""Planning period after period: close a period, plan again, and see what changed."""
