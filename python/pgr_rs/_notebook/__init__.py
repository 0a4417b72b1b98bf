"""What a notebook shows: the widget of `explore`, and a summary above a result."""
