"""What every layer uses: errors, checks of untrusted values, array types and wording."""
