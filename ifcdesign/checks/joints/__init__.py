"""The rules of the joints between members."""
