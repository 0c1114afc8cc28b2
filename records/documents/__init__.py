"""Certificates and reports.

`procedures/<name>.py` says what the documents of one procedure contain, as blocks of plain text. `issuing` adds the
laboratory, the number and the watermark, and `pdf` typesets them.
"""
