"""Find what in a history is not ordinary demand. `review` runs the detectors and acts on what they find."""
