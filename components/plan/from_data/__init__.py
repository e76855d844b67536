"""The Plan tab for one place, from its counts."""
