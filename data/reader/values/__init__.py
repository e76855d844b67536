"""A cell or a heading → a number, a date, a week, a place or a role."""
