"""What every room needs: argument checks, limits, progress and atomic writes."""
