"""Check a certificate of an optimum, a bound or a conflict, with the standard library alone.

python referee.py CERTIFICATE.json    (by default tangents.json, beside this file)
"""

import json
import sys
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from pathlib import Path


def row_of(label):
    """Return (a, "<=" or "=", b), with `a` keyed by the variables' names, or by their indices if
    they have none. Raise ValueError if the label stands for no row. None takes the row on trust.
    """
    # YOUR DEFINITION GOES HERE. For tangents.json, whose bounds have tuples as labels:
    # if type(label) is int and 1 <= label <= 99:
    #     return {0: 2 * label, 1: -1}, "<=", label**2


def require(condition, reason):
    if not condition:
        raise ValueError(reason)


def decode(value):
    """A label or a name, as it was before it was saved."""
    if isinstance(value, dict):
        [(kind, inner)] = value.items()
        read = {"integer": int, "rational": Fraction, "float": float, "decimal": Decimal}
        return {**read, "set": frozenset, "bytes": bytes.fromhex}[kind](decode(inner))
    return tuple(map(decode, value)) if isinstance(value, list) else value


def nonzero(terms):
    return {key: Fraction(a) for key, a in terms.items() if Fraction(a)}


def check(file):
    claim, lp = file["claim"], file["statement"]
    require(file["format"] == "farkas-certificate" and file["version"] in (1, 2), "unknown format")
    require(claim in ("optimal", "bound", "infeasible"), f"unknown claim {claim!r}")
    names = {str(j): decode(name) for j, name in enumerate(lp["names"] or range(lp["n"]))}
    require(len(set(names.values())) == len(names) == lp["n"], "each variable needs its own name")

    def terms(stored):
        return nonzero({names[j]: a for j, a in stored.items()})

    # Each row is a·x <= b or a·x = b. Those that row_of knows must be just what it says.
    rows, rebuilt = {}, set()
    for i, row in enumerate(lp["rows"]):
        rows[i] = terms(row["a"]), "=" if row.get("equation") is True else "<=", Fraction(row["b"])
        if (label := decode(row.get("label"))) is not None and (own := row_of(label)) is not None:
            require((nonzero(own[0]), *own[1:]) == rows[i], f"row {i} is not row_of({label!r})")
            rebuilt.add(i)

    # The rows times their multipliers add up to total·x <= side, at every feasible x.
    total, side, used = Counter(), 0, {i for i, _ in file["multipliers"]}
    for i, y in file["multipliers"]:
        (a, relation, b), y = rows[i], Fraction(y)
        require(y >= 0 or relation == "=", f"the inequality {i} has a negative multiplier")
        total.update({j: y * a[j] for j in a})
        side += y * b
    trusted = [f"{len(used - rebuilt)} of the {len(used)} rows in the sum, not rebuilt by row_of"]
    trusted += [f"the file's note {key!r}" for key in ("relaxation", "rounded") if lp.get(key)]
    if claim == "infeasible":
        require(not nonzero(total) and side < 0, "the rows do not add up to a contradiction")
        return "the rows add up to a contradiction, so no point is feasible", trusted

    c, constant, value = terms(lp["objective"]), Fraction(lp["constant"]), Fraction(file["value"])
    sign, relation, best = {True: (1, "<=", "maximum"), False: (-1, ">=", "minimum")}[
        lp["maximize"]
    ]
    require(nonzero(total) == {j: sign * c[j] for j in c}, "the sum is not the objective")
    require(side == sign * (value - constant), "the sum's right side is not the value")
    objective = " + ".join([*(f"{a}*x[{j!r}]" for j, a in c.items()), str(constant)])
    proven = f"the rows add up to {objective} {relation} {value}"
    if claim == "bound":
        return proven, trusted

    require(len(file["point"]) == len(names), "the point has the wrong length")
    x = dict(zip(names.values(), map(Fraction, file["point"]), strict=True))
    for i, (a, relation, b) in rows.items():
        left = sum(a[j] * x[j] for j in a)
        require(left == b if relation == "=" else left <= b, f"the point violates row {i}")
    require(sum(c[j] * x[j] for j in c) + constant == value, "the point does not attain the value")
    trusted.append(f"that the point satisfies any row beyond the file's {len(rows)}")
    return f"{proven}, and a point that satisfies them attains it: the {best} is {value}", trusted


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    path = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("tangents.json")
    try:
        proven, trusted = check(json.loads(path.read_bytes()))
    except (OSError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError) as error:
        sys.exit(
            f"refused: {error if type(error) is ValueError else f'cannot check {path}: {error!r}'}"
        )
    print(f"checked: {proven}", *trusted, sep="\ntaken on trust: ")
