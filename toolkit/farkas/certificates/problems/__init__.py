"""The definitions of the built-in problems, each with the checker's own test of a point."""
