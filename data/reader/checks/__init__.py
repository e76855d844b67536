"""Each result against the numbers in the file → notes, corrections and questions."""
