"""The guided session on ITS-90. Its steps and measurements are those of `thermometry.session`, with other rules."""
