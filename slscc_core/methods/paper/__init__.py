"""What the paper's methods share. Equation numbers are those of Zhang, Gao and Ahmed, arXiv 1906.05016."""
