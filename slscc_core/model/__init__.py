"""The planning problem, what a plan does in it, and the result of a solve."""
