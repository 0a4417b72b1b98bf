"""Networks, the model that draws them, and measures of routing."""
