"""The search for a plant's plan: prices on the resources give the bound, and small MIPs the plan."""
