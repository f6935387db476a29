"""Exact linear programming, even from a separation oracle, with a proof of every answer.

Names are imported when first used, so that checking a certificate loads no solver.
"""

from typing import TYPE_CHECKING

from farkas.model.exports import lazily

if TYPE_CHECKING:
    from farkas import (
        classroom,
        cones,
        conic,
        convex,
        engines,
        perceptron,
        problems,
        rational,
        sdp,
        symbolic,
    )
    from farkas.analysis.analysis import Analysis, analyze
    from farkas.certificates.proofs import Certificate
    from farkas.certificates.verdict import Verdict
    from farkas.checking.certifying import certify
    from farkas.checking.certifying.review import Review
    from farkas.checking.explaining import Explanation, explain
    from farkas.checking.sparsifying import sparsify
    from farkas.checking.verifying import load, save, verify
    from farkas.formats.models.reading import read
    from farkas.formats.models.writing import write
    from farkas.interfaces.column_generation import MasterResult, generate_columns
    from farkas.interfaces.master import MasterColumn
    from farkas.interfaces.master_program import MasterProgram
    from farkas.interfaces.scipy_call import linprog
    from farkas.interfaces.scipy_fields import LinprogResult
    from farkas.interfaces.solving import solve
    from farkas.interfaces.strict import strictly_feasible
    from farkas.interfaces.sympy_call import SymbolicResult, solve_symbolic
    from farkas.lp.calls import feasible, maximize, minimize
    from farkas.lp.oracle_program import OracleProgram
    from farkas.lp.result import Result
    from farkas.model import events
    from farkas.model.errors import FarkasError, FarkasWarning, InputError, OracleError
    from farkas.model.limits import limits
    from farkas.model.oracle import Answer
    from farkas.model.outcomes import Reason, Status
    from farkas.model.program import Column, Constraint, LinearProgram
    from farkas.model.row import Row
    from farkas.model.semidefinite import SemidefiniteProgram
    from farkas.oracles import adversaries
    from farkas.problems.approximating import approximate

__version__ = "0.1.0"

__all__ = [
    "Analysis",
    "Answer",
    "Certificate",
    "Column",
    "Constraint",
    "Explanation",
    "FarkasError",
    "FarkasWarning",
    "InputError",
    "LinearProgram",
    "LinprogResult",
    "MasterColumn",
    "MasterProgram",
    "MasterResult",
    "OracleError",
    "OracleProgram",
    "Reason",
    "Result",
    "Review",
    "Row",
    "SemidefiniteProgram",
    "Status",
    "SymbolicResult",
    "Verdict",
    "adversaries",
    "analyze",
    "approximate",
    "certify",
    "classroom",
    "cones",
    "conic",
    "convex",
    "engines",
    "events",
    "explain",
    "feasible",
    "generate_columns",
    "limits",
    "linprog",
    "load",
    "maximize",
    "minimize",
    "perceptron",
    "problems",
    "rational",
    "read",
    "save",
    "sdp",
    "solve",
    "solve_symbolic",
    "sparsify",
    "strictly_feasible",
    "symbolic",
    "verify",
    "write",
]

_MODULES = "classroom cones conic convex engines perceptron problems rational sdp symbolic"
_HOMES = {name: name for name in _MODULES.split()} | {
    "analysis.analysis": "Analysis analyze",
    "certificates.proofs": "Certificate",
    "certificates.verdict": "Verdict",
    "checking.certifying": "certify",
    "checking.certifying.review": "Review",
    "checking.explaining": "Explanation explain",
    "checking.sparsifying": "sparsify",
    "checking.verifying": "load save verify",
    "formats.models.reading": "read",
    "formats.models.writing": "write",
    "interfaces.column_generation": "MasterResult generate_columns",
    "interfaces.master": "MasterColumn",
    "interfaces.master_program": "MasterProgram",
    "interfaces.scipy_call": "linprog",
    "interfaces.scipy_fields": "LinprogResult",
    "interfaces.solving": "solve",
    "interfaces.strict": "strictly_feasible",
    "interfaces.sympy_call": "SymbolicResult solve_symbolic",
    "lp.calls": "feasible maximize minimize",
    "lp.oracle_program": "OracleProgram",
    "lp.result": "Result",
    "model.errors": "FarkasError FarkasWarning InputError OracleError",
    "model.events": "events",
    "model.limits": "limits",
    "model.oracle": "Answer",
    "model.outcomes": "Reason Status",
    "model.program": "Column Constraint LinearProgram",
    "model.row": "Row",
    "model.semidefinite": "SemidefiniteProgram",
    "oracles.adversaries": "adversaries",
    "problems.approximating": "approximate",
}
if not TYPE_CHECKING:  # or a type checker would accept every name
    __getattr__ = lazily(globals(), _HOMES)
