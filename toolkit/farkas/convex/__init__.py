"""Convex optimisation from a separation oracle, with proven bounds (DHHW)."""

from farkas.convex.answers import ConvexResult
from farkas.convex.call import maximize, minimize
from farkas.model.oracle import Answer

__all__ = ["Answer", "ConvexResult", "maximize", "minimize"]
