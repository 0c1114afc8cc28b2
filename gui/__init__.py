"""The window. The only package with Qt; it computes nothing."""

__all__: list[str] = []
