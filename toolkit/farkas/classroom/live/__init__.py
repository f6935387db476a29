"""Interactive pages. Their scripts compute in exact fractions, and use floats only to draw."""
