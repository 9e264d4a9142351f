"""The functions for scripts and notebooks that span several layers."""
