"""The number form of the multimeters."""

# Two digits of exponent, so that a cut reply cannot pass; an overload may be written more briefly.
READING = r"[+-]?\d\.\d{1,15}E[+-]\d\d|[+-]?9\.9\d{0,15}E\+?37"
