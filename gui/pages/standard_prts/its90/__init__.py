"""The panels of the ITS-90 procedures: fixed points, comparison, and conversion from IPTS-68."""
