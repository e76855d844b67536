"""A grid → entries, each with a date, a place, a label, a value and its line."""
