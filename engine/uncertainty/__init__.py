"""Uncertainty by the Guide to the expression of uncertainty in measurement (GUM), and statements of conformity.

A bench lists its `Source`s, lets the job's entries overrule them (`as_edited`), and gives `budget` a model: a function
from the errors of those sources, by key, to the result. Results that share a source stay correlated through it.
"""

__all__: list[str] = []
