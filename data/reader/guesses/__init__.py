"""What the user can answer, and what the reader has guessed, asked and found."""
