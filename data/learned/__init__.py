"""The numbers that `prokop.training` has fitted."""
