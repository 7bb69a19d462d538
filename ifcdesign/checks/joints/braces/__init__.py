"""The rules of a joint where braces meet a concrete column."""
