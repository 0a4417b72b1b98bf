"""Network files: reading what people have, and writing what reads back exactly."""
