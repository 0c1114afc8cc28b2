"""The comparisons behind docs/validation.md. `python run.py validate` writes the page."""
