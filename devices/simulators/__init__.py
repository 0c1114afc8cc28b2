"""Simulated instruments that speak the real bytes on a real port, and the physics behind their readings."""
