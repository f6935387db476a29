"""`certify`: prove another solver's answer, or say how it is wrong.

`inputs` reads the answer, `truth` solves the LP exactly, and `rays` finds exact multipliers near
the answer's. `faults` measures violations; `judging` and `integers` choose the grade. The tolerance
affects only the grade, never a certificate.
"""

from farkas.checking.certifying.call import certify

__all__ = ["certify"]
