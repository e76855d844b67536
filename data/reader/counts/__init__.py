"""Entries → `Counts`: which columns, repeated rows, running totals and names."""
