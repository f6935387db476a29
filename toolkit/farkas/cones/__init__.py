"""Convex cones for systems Ax ∈ K, and their separation oracles."""

from farkas.cones.deep import deep_oracle
from farkas.cones.product import Product
from farkas.cones.protocol import Cone
from farkas.cones.standard import Orthant, SecondOrder, Semidefinite
from farkas.cones.systems import blocks, system
from farkas.model.exports import lazily

# These two run the re-scaled perceptron, so their home is beside it.
__getattr__ = lazily(globals(), {"perceptron.deep_dual": "dual_oracle search_estimate"})

__all__ = [
    "Cone",
    "Orthant",
    "Product",
    "SecondOrder",
    "Semidefinite",
    "blocks",
    "deep_oracle",
    "dual_oracle",
    "search_estimate",
    "system",
]
