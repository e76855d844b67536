"""What the host keeps: uploads and feeds, and how a new version replaces the old."""
