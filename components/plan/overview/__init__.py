"""The Plan tab for all places at once."""
