"""The measurement book, certificates, and file import and export."""

__all__: list[str] = []
