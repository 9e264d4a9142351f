"""Ways to solve a case. `slscc_core.methods.base` says what a method is."""
