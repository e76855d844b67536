"""What measures cost. Scenarios and Plan share this."""
