"""Stage 1, bytes: the limits of size, and decoding to text."""
