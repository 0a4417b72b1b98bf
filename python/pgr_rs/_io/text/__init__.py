"""From a file's bytes to rows of fields. It knows nothing of graphs."""
