"""Items that share resources, planned together."""
