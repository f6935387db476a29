"""The simplex strategies: floating point proposes a basis, and rationals finish from it.

`lp/methods.py` puts the strategies of `listed`, `float_generation` and `exact_generation` in order.
All end in `finisher`: HiGHS proposes a basis (`proposer`), it is solved exactly (`vertex`), and a
wrong one is repaired by `refinement`, `boosting` or exact `pivots`.
"""
