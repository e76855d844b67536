"""What is known of Bangladesh's places: their names, people and holidays."""
