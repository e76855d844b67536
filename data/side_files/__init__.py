"""Files that go with the counts: populations, map shapes and beds."""
