"""Alembic migrations of the book. A released one is never edited."""
