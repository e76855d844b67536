"""The Plan tab for a scenario."""
