"""Files in and out of the window: the Import dialog and the reference tables."""
