/-! ## What the theorem's words mean -/

/-- Variable `j` of a point `x` is `x j`. -/
abbrev Point := Nat → Rat

/-- A linear form with whole coefficients. -/
inductive Linear
  | zero
  | plus (a j : Nat) (rest : Linear)
  | minus (a j : Nat) (rest : Linear)
  | join (left right : Linear)

def Linear.at (x : Point) : Linear → Rat
  | zero => 0
  | plus a j rest => a * x j + rest.at x
  | minus a j rest => -(a * x j) + rest.at x
  | join left right => left.at x + right.at x

inductive Relation | le | ge | eq

def Relation.Holds : Relation → Rat → Rat → Prop
  | le, a, b => a ≤ b
  | ge, a, b => a ≥ b
  | eq, a, b => a = b

structure Row where
  left : Linear
  relation : Relation
  right : Int

/-- `x` satisfies every row. Rows come in blocks, to keep each definition short. -/
def Feasible (rows : List (List Row)) (x : Point) : Prop :=
  ∀ block ∈ rows, ∀ row ∈ block, row.relation.Holds (row.left.at x) row.right

/-- `left < right` if the closure is `left ≤ right`, and `left > right` if it is `left ≥ right`. -/
structure StrictRow where
  closure : Row

/-- `x` satisfies every row, and every strict row without equality. -/
def StrictlyFeasible (strict : List (List StrictRow)) (rows : List (List Row)) (x : Point) : Prop :=
  Feasible rows x ∧ ∀ block ∈ strict, ∀ s ∈ block,
    s.closure.relation.Holds (s.closure.left.at x) s.closure.right
      ∧ s.closure.left.at x ≠ s.closure.right

structure Objective where
  terms : Linear
  divisor : Nat
  constant : Rat

def Objective.at (f : Objective) (x : Point) : Rat := f.terms.at x / f.divisor + f.constant

def IsMaximum (P : Point → Prop) (f : Objective) (value : Rat) : Prop :=
  (∃ x, P x ∧ f.at x = value) ∧ ∀ x, P x → f.at x ≤ value

def IsMinimum (P : Point → Prop) (f : Objective) (value : Rat) : Prop :=
  (∃ x, P x ∧ f.at x = value) ∧ ∀ x, P x → f.at x ≥ value

/-! `row(0.5 x0 - 1/3 x2 ≤ 1)` is the row 3 x₀ - 2 x₂ ≤ 6, cleared of its denominators.
`strict(1 x0 < 2)` is a strict row, and `objective(0.5 x0; 7)` is x₀ / 2 + 7. `#print` shows what
each stands for. The variables are `x0`, `x1` and so on, and `dimension` is their number. -/

section Notation
open Lean

syntax number := ("+" <|> "-")? (scientific <|> num) ("/" num)?
syntax summand := number ident

def readNumber (s : Syntax) : Elab.TermElabM Rat := do
  let size : Rat := match s[1].isScientificLit? with
    | some (digits, sign, exponent) => OfScientific.ofScientific digits sign exponent
    | none => s[1].toNat
  let divisor := if s[2].isNone then 1 else s[2][1].toNat
  if divisor == 0 then throwErrorAt s "the denominator is 0"
  return (if s[0][0][0].getAtomVal == "-" then -size else size) / divisor

def readVariable (s : Syntax) (count : Nat) : Elab.TermElabM Nat := do
  if let .str .anonymous name := s.getId then
    if let some j := (name.drop 1).toNat? then
      if j < count && name == s!"x{j}" then return j
  throwErrorAt s "{s.getId} is not one of the {count} variables, which are x0, x1 and so on"

def integer : Int → Expr
  | .ofNat n => mkApp (mkConst ``Int.ofNat) (mkRawNatLit n)
  | .negSucc n => mkApp (mkConst ``Int.negSucc) (mkRawNatLit n)

/-- The summands times `scale`, which is the least common denominator of them and of `b`. -/
def readLinear (summands : Array Syntax) (b : Rat) : Elab.TermElabM (Expr × Nat) := do
  let some count := (← Meta.whnfD (← Elab.Term.elabTerm (mkIdent `dimension) none)).rawNatLit?
    | throwError "`dimension` must be the number of variables"
  let terms ← summands.mapM fun s => return (← readNumber s[0], ← readVariable s[1] count)
  let scale := terms.foldl (fun d (a, _) => d.lcm a.den) b.den
  let step := fun ((a, j) : Rat × Nat) => mkApp3
    (mkConst (if a.num < 0 then ``Linear.minus else ``Linear.plus))
    (mkRawNatLit (a.num.natAbs * (scale / a.den))) (mkRawNatLit j)
  let piece := fun k => (terms.extract (64 * k) (64 * k + 64)).foldr step (mkConst ``Linear.zero)
  let mut sum := piece 0
  for k in [1:(terms.size + 63) / 64] do
    sum := mkApp2 (mkConst ``Linear.join) sum (piece k)
  return (sum, scale)

def readRow (summands : Array Syntax) (relation side : Syntax) : Elab.TermElabM Expr := do
  let relation := match relation[0].getAtomVal with
    | "≤" | "<" => ``Relation.le
    | "≥" | ">" => ``Relation.ge
    | _ => ``Relation.eq
  let b ← readNumber side
  let (left, scale) ← readLinear summands b
  return mkApp3 (mkConst ``Row.mk) left (mkConst relation) (integer (b * scale).num)

scoped elab "row(" a:summand* r:("≤" <|> "≥" <|> "=") b:number ")" : term => readRow a r b

scoped elab "strict(" a:summand* r:("<" <|> ">") b:number ")" : term =>
  return mkApp (mkConst ``StrictRow.mk) (← readRow a r b)

scoped elab "objective(" a:summand* ";" constant:number ")" : term => do
  let (terms, scale) ← readLinear a 0
  return mkApp3 (mkConst ``Objective.mk) terms (mkRawNatLit scale) (toExpr (← readNumber constant))

end Notation
