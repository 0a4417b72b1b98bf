"""What a result says: as plain values fit for JSON, as text, and as a page."""
