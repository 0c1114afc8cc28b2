"""Widgets that know nothing of jobs or of any one bench."""
