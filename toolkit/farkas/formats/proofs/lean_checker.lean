/-! ## The checker, and why it is sound

Nothing here needs to be trusted. Inner loops use recursors and natural numbers, on which the
kernel is quickest; a signed number is a difference of two. -/

noncomputable section

/-- A search tree: indices from `pivot` up are on the right. -/
inductive Table
  | leaf (value : Nat)
  | node (pivot : Nat) (left right : Table)

def Table.get (t : Table) (j : Nat) : Nat :=
  t.rec (fun value => value) fun pivot _ _ left right => (Nat.ble pivot j).rec left right

structure Witness where
  positive : Table
  negative : Table
  denominator : Nat

def Witness.whole (w : Witness) : Point := fun j => (w.positive.get j : Rat) - w.negative.get j

/-- The point that a witness stands for. -/
def Witness.at (w : Witness) : Point := fun j => (w.denominator : Rat)⁻¹ * w.whole j

/-- The point `t` steps along a ray. -/
def Witness.along (w ray : Witness) (t : Rat) : Point := fun j => w.at j + t * ray.whole j

def Linear.gain (l : Linear) (p n : Table) : Nat :=
  l.rec (nat_lit 0) (fun a j _ rest => Nat.add (Nat.mul a (p.get j)) rest)
    (fun a j _ rest => Nat.add (Nat.mul a (n.get j)) rest) fun _ _ => Nat.add

def Linear.value (l : Linear) (w : Witness) : Int :=
  Int.subNatNat (l.gain w.positive w.negative) (l.gain w.negative w.positive)

theorem Linear.value_eq (l : Linear) (w : Witness) : l.value w = l.at w.whole := by
  have : (l.gain w.positive w.negative : Rat) - l.gain w.negative w.positive = l.at w.whole := by
    induction l <;> simp_all [gain, Linear.at, Witness.whole] <;> grind
  simp [value, Int.subNatNat_eq_coe, Rat.intCast_natCast, ← this]

theorem Linear.at_point (l : Linear) (w : Witness) :
    l.at w.at = (w.denominator : Rat)⁻¹ * l.value w := by
  rw [value_eq]; induction l <;> grind [Linear.at, Witness.at]

theorem Linear.at_along (l : Linear) (w ray : Witness) (t : Rat) :
    l.at (w.along ray t) = l.at w.at + t * l.value ray := by
  rw [value_eq]; induction l <;> grind [Linear.at, Witness.along]

def Relation.test (r : Relation) (a b : Nat) : Bool :=
  r.rec (Nat.ble a b) (Nat.ble b a) (Nat.beq a b)

def Row.test (row : Row) (p n : Table) (d : Nat) : Bool :=
  row.rec fun l r b => b.rec (fun b => r.test (l.gain p n) (Nat.add (l.gain n p) (Nat.mul b d)))
    fun b => r.test (Nat.add (l.gain p n) (Nat.mul b.succ d)) (l.gain n p)

theorem Row.test_sound {row : Row} {w : Witness} {t : Rat} (ht : 0 ≤ t)
    (h : row.test w.positive w.negative w.denominator) :
    row.relation.Holds (t * row.left.value w) (t * (row.right * w.denominator : Int)) := by
  have mono {a b : Int} (h : a ≤ b) : t * a ≤ t * b :=
    Rat.mul_le_mul_of_nonneg_left (Rat.intCast_le_intCast.2 h) ht
  have same {a b : Int} (h : a = b) : t * a = t * b := h ▸ rfl
  rcases row with ⟨l, _ | _ | _, b | b⟩ <;> (first | apply mono | apply same) <;>
    simp only [test, Relation.test, Nat.ble_eq, Nat.beq_eq, Nat.add_eq, Nat.mul_eq] at h <;>
    simp only [Linear.value, Int.subNatNat_eq_coe, Int.ofNat_mul_ofNat, Int.negSucc_mul_ofNat,
      Int.ofNat_eq_natCast] <;> omega

def every {α : Type} (test : α → Bool) (l : List α) : Bool :=
  l.rec true fun a _ rest => (test a).rec false rest

@[simp] theorem every_iff {α} (test : α → Bool) (l) : every test l ↔ ∀ a ∈ l, test a := by
  induction l with
  | nil => simp [every]
  | cons a l ih => rw [List.forall_mem_cons, ← ih]; cases e : test a <;> simp [every, e]

/-- Every row holds at the witness. One with the denominator 0 is a ray. -/
def satisfies (rows : List (List Row)) : Witness → Bool
  | ⟨p, n, d⟩ => every (every fun row => row.test p n d) rows

theorem feasible {rows} {w : Witness} (h : (w.denominator != 0 && satisfies rows w) = true) :
    Feasible rows w.at := by
  intro block hb row hr
  simp [satisfies] at h
  have pos : (0 : Rat) < w.denominator := Rat.natCast_pos.2 (by omega)
  have := Row.test_sound (Rat.le_of_lt (Rat.inv_pos.2 pos)) (h.2 block hb row hr)
  have cancel : (w.denominator : Rat)⁻¹ * (row.right * w.denominator : Int) = row.right := by
    simp [Rat.intCast_natCast]; grind
  rwa [cancel, ← Linear.at_point] at this

theorem recedes {rows} {w ray : Witness} (start : Feasible rows w.at)
    (h : (ray.denominator == 0 && satisfies rows ray) = true) (t : Rat) (ht : 0 ≤ t) :
    Feasible rows (w.along ray t) := by
  intro block hb row hr
  simp [satisfies] at h
  have step := Row.test_sound ht (h.2 block hb row hr)
  have := start block hb row hr
  simp [h.1] at step
  rw [Linear.at_along]
  cases e : row.relation <;> simp only [e, Relation.Holds] at * <;> grind

/-- A sum of terms (p - n) · z, in order of `key`; z is 1 for key 0, and `x j` for key j + 1. -/
inductive Terms
  | nil
  | cons (key p n : Nat) (rest : Terms)

def Terms.at (x : Point) : Terms → Rat
  | nil => 0
  | cons key p n rest => ((p : Rat) - n) * (if key = 0 then 1 else x (key - 1)) + rest.at x

def Terms.add (s : Terms) : Terms → Terms :=
  s.rec (fun t => t) fun i p n s addRest t =>
    t.rec (cons i p n s) fun j q m t addAll =>
      (Nat.ble j i).rec (cons i p n (addRest (cons j q m t)))
        ((Nat.beq j i).rec (cons j q m addAll) (cons i (Nat.add p q) (Nat.add n m) (addRest t)))

theorem Terms.at_add (x : Point) (s t : Terms) : (s.add t).at x = s.at x + t.at x := by
  induction s generalizing t with
  | nil => simp [add, Terms.at, Rat.zero_add]
  | cons i p n s outer =>
    induction t with
    | nil => simp [add, Terms.at, Rat.add_zero]
    | cons j q m t inner =>
      have unfolded : (cons i p n s).add (cons j q m t) =
        (Nat.ble j i).rec (cons i p n (s.add (cons j q m t))) ((Nat.beq j i).rec
          (cons j q m ((cons i p n s).add t)) (cons i (p + q) (n + m) (s.add t))) := rfl
      rw [unfolded]
      cases Nat.ble j i <;> cases e : Nat.beq j i <;>
        simp only [Terms.at, outer, inner, Rat.natCast_add] <;> grind [Nat.eq_of_beq_eq_true]

def Terms.vanishes (s : Terms) : Bool := s.rec true fun _ p n _ rest => (Nat.beq p n).rec false rest

theorem Terms.at_zero (x : Point) {s : Terms} (h : s.vanishes) : s.at x = 0 := by
  induction s with
  | nil => rfl
  | cons _ p n s ih =>
    change (Nat.beq p n).rec (motive := fun _ => Bool) false s.vanishes = true at h
    cases e : Nat.beq p n <;> simp only [e] at h <;> grind [Terms.at, Nat.eq_of_beq_eq_true]

def Linear.times (l : Linear) (p n : Nat) : Terms → Terms :=
  l.rec (fun t => t) (fun a j _ rest t => .cons j.succ (Nat.mul p a) (Nat.mul n a) (rest t))
    (fun a j _ rest t => .cons j.succ (Nat.mul n a) (Nat.mul p a) (rest t))
    fun _ _ left right t => left (right t)

theorem Linear.at_times (x : Point) (l : Linear) (p n : Nat) (t : Terms) :
    (l.times p n t).at x = ((p : Rat) - n) * l.at x + t.at x := by
  induction l generalizing t <;> simp_all [times, Linear.at, Terms.at] <;> grind

/-- y · l - b. -/
def excess (y : Int) (l : Linear) (b : Int) : Terms :=
  .cons (nat_lit 0) b.neg.toNat b.toNat (l.times y.toNat y.neg.toNat .nil)

theorem at_excess (x : Point) (y b : Int) (l : Linear) : (excess y l b).at x = y * l.at x - b := by
  have parts (z : Int) : (z.toNat : Rat) - (z.neg.toNat : Rat) = z := by
    rw [← Rat.intCast_natCast, ← Rat.intCast_natCast, ← Rat.intCast_sub]
    exact congrArg _ (Int.toNat_sub_toNat_neg z)
  simp only [excess, Terms.at, Linear.at_times]; grind [parts y, parts b]

/-- A row times its multiplier, as a sum that is at most 0. A wrong sign drops the row. -/
def weighted (row : Row) (y : Int) : Terms :=
  row.rec fun l r b =>
    let times (p n : Nat) : Terms :=
      b.rec (fun b => .cons (nat_lit 0) (Nat.mul n b) (Nat.mul p b) (l.times p n .nil))
        fun b => .cons (nat_lit 0) (Nat.mul p b.succ) (Nat.mul n b.succ) (l.times p n .nil)
    y.rec (fun y => (Nat.beq y (nat_lit 0)).rec
        (r.rec (times y (nat_lit 0)) .nil (times y (nat_lit 0))) .nil)
      fun y => r.rec .nil (times (nat_lit 0) y.succ) (times (nat_lit 0) y.succ)

theorem weighted_sound {x : Point} {row : Row} (y : Int)
    (h : row.relation.Holds (row.left.at x) row.right) : (weighted row y).at x ≤ 0 := by
  have mono (k : Nat) {a b : Rat} (h : a ≤ b) : k * a ≤ k * b :=
    Rat.mul_le_mul_of_nonneg_left h Rat.natCast_nonneg
  rcases row with ⟨l, _ | _ | _, b | b⟩ <;> rcases y with (_ | y) | y <;>
    simp only [Relation.Holds, Int.ofNat_eq_natCast, Int.negSucc_eq, Rat.intCast_natCast,
      Rat.intCast_neg, Rat.intCast_add, Rat.intCast_one] at h <;>
    first
    | exact Rat.le_refl (a := 0)
    | (show (Terms.cons _ _ _ _).at x ≤ 0
       try have := mono (y + 1) h
       clear mono
       simp only [Terms.at, Linear.at_times, Nat.mul_eq, Nat.succ_eq_add_one, Rat.natCast_mul,
         Rat.natCast_add, Rat.natCast_ofNat, if_true] at *
       first | (rw [h]; grind) | grind)

/-- Adds from the last row to the first, which is quickest for bounds in the variables' order. -/
def inTurn (block : List Row) : List Int → Terms :=
  block.rec (fun _ => .nil) fun row _ rest ys =>
    ys.rec .nil fun y ys _ => (weighted row y).add (rest ys)

theorem inTurn_sound {x : Point} {block : List Row} (h : ∀ row ∈ block, ∀ y, (weighted row y).at x ≤ 0)
    (ys : List Int) : (inTurn block ys).at x ≤ 0 := by
  induction block generalizing ys with
  | nil => exact Rat.le_refl
  | cons row block ih =>
    rcases ys with _ | ⟨y, ys⟩
    · exact Rat.le_refl
    · have first := h row List.mem_cons_self y
      have rest := ih (fun r hr => h r (List.mem_cons_of_mem _ hr)) ys
      show ((weighted row y).add (inTurn block ys)).at x ≤ 0
      rw [Terms.at_add]; clear ih h; grind

def endsInBound (block : List Row) : Bool :=
  block.rec false fun row tail rest => tail.rec (row.left matches .plus _ _ .zero) fun _ _ _ => rest

def pairUp : List Terms → List Terms
  | s :: t :: rest => s.add t :: pairUp rest
  | rest => rest

/-- Adds in rounds of pairs, so that a term takes part in few additions. -/
def total : Nat → List Terms → Terms
  | _, [s] => s
  | rounds + 1, s :: rest => total rounds (pairUp (s :: rest))
  | _, _ => .nil

theorem total_sound {x : Point} {rounds : Nat} {sums : List Terms} (h : ∀ s ∈ sums, s.at x ≤ 0) :
    (total rounds sums).at x ≤ 0 := by
  have paired (l : List Terms) (h : ∀ s ∈ l, s.at x ≤ 0) : ∀ s ∈ pairUp l, s.at x ≤ 0 := by
    fun_induction pairUp l <;> simp_all [Terms.at_add] <;> grind
  fun_induction total rounds sums
  · simp_all
  · rename_i ih; exact ih (paired _ h)
  · exact Rat.le_refl

def sumOfBlock (block : List Row) (ys : List Int) : Terms :=
  bif endsInBound block then inTurn block ys else total 64 (List.zipWith weighted block ys)

/-- The rows, times the multipliers, add up to `scale · l ≤ bound`. -/
structure Combination where
  multipliers : List (List Int)
  scale : Int
  bound : Int

def Combination.gives (c : Combination) (rows : List (List Row)) (l : Linear) : Bool :=
  let blocks := List.zipWith sumOfBlock rows c.multipliers
  ((total 64 blocks).add (excess (-c.scale) l (-c.bound))).vanishes

theorem Combination.sound {c : Combination} {rows l x} (h : c.gives rows l) (hx : Feasible rows x) :
    c.scale * l.at x ≤ c.bound := by
  have zipped {α β} (f : α → β → Terms) (as bs) (h : ∀ a ∈ as, ∀ b, (f a b).at x ≤ 0) :
      (total 64 (List.zipWith f as bs)).at x ≤ 0 := total_sound fun s hs => by
    obtain ⟨i, _, rfl⟩ := List.getElem_of_mem hs
    rw [List.getElem_zipWith]; exact h _ (List.getElem_mem _) _
  have below := zipped sumOfBlock rows c.multipliers fun block hb ys => by
    have each := fun row hr y => weighted_sound y (hx block hb row hr)
    unfold sumOfBlock
    cases endsInBound block
    · exact zipped weighted block ys each
    · exact inTurn_sound each ys
  have zero := Terms.at_zero x h
  simp only [Terms.at_add, at_excess, Rat.intCast_neg] at zero
  grind

theorem infeasible {rows} (c : Combination) (h : (c.bound < 0 && c.gives rows .zero) = true) (x) :
    ¬ Feasible rows x := fun hx => by
  simp at h
  have := c.sound h.2 hx
  rw [Linear.at, Rat.mul_zero, Rat.intCast_nonneg] at this
  omega

/-- `sign` is 1 for an upper bound, and -1 for a lower one. -/
theorem bounded {rows} {f : Objective} {value : Rat} (c : Combination) (sign : Rat)
    (h : (0 < sign * c.scale * f.divisor && c.bound == c.scale * f.divisor * (value - f.constant)
      && sign * sign == 1 && c.gives rows f.terms) = true) (x) (hx : Feasible rows x) :
    sign * f.at x ≤ sign * value := by
  simp at h
  obtain ⟨⟨⟨pos, bound⟩, unit⟩, gives⟩ := h
  have := c.sound gives hx
  have nonzero : (f.divisor : Rat) ≠ 0 := fun zero => by simp [zero] at pos
  refine Rat.le_of_mul_le_mul_left ?_ pos
  have left : sign * c.scale * f.divisor * (sign * f.at x)
      = c.scale * f.terms.at x + c.scale * f.divisor * f.constant := by grind [Objective.at]
  have right : sign * c.scale * f.divisor * (sign * value)
      = c.bound + c.scale * f.divisor * f.constant := by grind
  rw [left, right]; exact Rat.add_le_add_right.2 this

theorem attains {f : Objective} {value : Rat} (w : Witness)
    (h : ((w.denominator : Rat)⁻¹ * f.terms.value w / f.divisor + f.constant == value) = true) :
    f.at w.at = value := by
  simpa [Objective.at, Linear.at_point] using h

theorem escapes {f : Objective} (w ray : Witness) (sign : Rat)
    (h : decide (0 < sign * (f.terms.value ray / f.divisor)) = true) (M : Rat) :
    ∃ t, 0 ≤ t ∧ sign * M < sign * f.at (w.along ray t) := by
  have pos := of_decide_eq_true h
  have line (t) : sign * f.at (w.along ray t)
      = sign * f.at w.at + t * (sign * (f.terms.value ray / f.divisor)) := by
    simp only [Objective.at, Linear.at_along, Rat.div_def]; grind
  generalize sign * (f.terms.value ray / f.divisor) = slope at pos line
  obtain ⟨gap, above, enough⟩ : ∃ gap : Rat, 0 ≤ gap ∧ sign * M < sign * f.at w.at + gap :=
    ⟨max 0 (sign * M - sign * f.at w.at + 1), by grind⟩
  refine ⟨gap * slope⁻¹, Rat.mul_nonneg above (Rat.le_of_lt (Rat.inv_pos.2 pos)), ?_⟩
  rwa [line, Rat.mul_assoc, Rat.inv_mul_cancel _ (by grind), Rat.mul_one]

/-- The strict rows with equality allowed, and then the other rows. -/
def relaxed (strict : List (List StrictRow)) (rows : List (List Row)) : List (List Row) :=
  strict.map (·.map (·.closure)) ++ rows

theorem relaxed_iff {strict rows x} : Feasible (relaxed strict rows) x ↔ Feasible rows x ∧
    ∀ block ∈ strict, ∀ s ∈ block, s.closure.relation.Holds (s.closure.left.at x) s.closure.right := by
  simp only [Feasible, relaxed, List.forall_mem_append, List.forall_mem_map]
  exact And.comm

theorem StrictlyFeasible.weaken {strict rows x} (h : StrictlyFeasible strict rows x) :
    Feasible (relaxed strict rows) x :=
  relaxed_iff.2 ⟨h.1, fun block hb s hs => (h.2 block hb s hs).1⟩

def hasSlack (strict : List (List StrictRow)) (w : Witness) : Bool :=
  every (every fun s : StrictRow => s.closure.left.value w != s.closure.right * (w.denominator : Int))
    strict

theorem strictly {strict rows} {w : Witness} (start : Feasible (relaxed strict rows) w.at)
    (h : (w.denominator != 0 && hasSlack strict w) = true) : StrictlyFeasible strict rows w.at := by
  have ⟨weak, closed⟩ := relaxed_iff.1 start
  simp [hasSlack] at h
  refine ⟨weak, fun block hb s hs => ⟨closed block hb s hs, fun tight => h.2 block hb s hs ?_⟩⟩
  have pos : (0 : Rat) < w.denominator := Rat.natCast_pos.2 (by omega)
  rw [Linear.at_point] at tight
  apply Rat.intCast_inj.1
  rw [Rat.intCast_mul, Rat.intCast_natCast, ← tight]
  clear h closed weak start tight; grind

/-- The combination is a negative multiple of the row, so the row can hold only with equality. -/
def Combination.reverses (c : Combination) (rows : List (List Row)) (row : Row) : Bool :=
  (match row.relation with | .le => c.scale < 0 | .ge => 0 < c.scale | .eq => false)
    && c.bound == c.scale * row.right && c.gives rows row.left

/-- Motzkin's case 0 < 0: the other rows reverse strict row `k` of block `i`. -/
theorem no_slack {strict : List (List StrictRow)} {rows} (c : Combination) (i k : Nat)
    (h : (strict[i]?.bind (·[k]?)).any (fun s => c.reverses (relaxed strict rows) s.closure) = true)
    (x) : ¬ StrictlyFeasible strict rows x := fun hx => by
  obtain ⟨s, found, h⟩ := (Option.any_eq_true _ _).1 h
  obtain ⟨block, hb, hs⟩ := Option.bind_eq_some_iff.1 found
  obtain ⟨holds, slack⟩ := hx.2 block (List.mem_of_getElem? hb) s (List.mem_of_getElem? hs)
  simp only [Combination.reverses, Bool.and_eq_true, beq_iff_eq] at h
  obtain ⟨⟨sign, bound⟩, gives⟩ := h
  have reversed := c.sound gives hx.weaken
  rw [bound, Rat.intCast_mul] at reversed
  clear found hb hs gives bound hx
  cases e : s.closure.relation <;> simp [e, Relation.Holds] at sign holds
  · have pos : (0 : Rat) < (-c.scale : Int) := Rat.intCast_pos.2 (by omega)
    rw [Rat.intCast_neg] at pos
    exact slack (Rat.le_antisymm holds (Rat.le_of_mul_le_mul_left (by grind) pos))
  · exact slack (Rat.le_antisymm (Rat.le_of_mul_le_mul_left reversed (Rat.intCast_pos.2 sign)) holds)

theorem same_le {a b : Rat} (h : 1 * a ≤ 1 * b) : a ≤ b := by grind
theorem flip_le {a b : Rat} (h : -1 * a ≤ -1 * b) : a ≥ b := by grind
theorem same_lt {a b : Rat} (h : 1 * a < 1 * b) : b > a := by grind
theorem flip_lt {a b : Rat} (h : -1 * a < -1 * b) : b < a := by grind

section Notation
open Lean

/-- Leaves a goal `b = true` to the kernel, as `decide +kernel` does, but fails at once. -/
scoped elab "evaluate" : tactic => Elab.Tactic.liftMetaFinishingTactic fun goal => do
  goal.assign (mkConst (← Meta.mkAuxLemma [] (← instantiateMVars (← goal.getType)) reflBoolTrue))

scoped elab "integers(" entries:number* ")" : term => do
  Meta.mkListLit (mkConst ``Int) (← entries.raw.toList.mapM fun s => return integer (← readNumber s).num)

partial def tree (entries : Array Syntax) (low high : Nat) : Expr :=
  let middle := (low + high) / 2
  if middle = low then mkApp (mkConst ``Table.leaf) (mkRawNatLit entries[2 * low + 1]!.toNat)
  else mkApp3 (mkConst ``Table.node) (mkRawNatLit entries[2 * middle]!.toNat)
    (tree entries low middle) (tree entries middle high)

/-- Pairs of an index and the value from that index on. -/
scoped elab "table(" entries:num* ")" : term => return tree entries 0 (entries.size / 2)

end Notation

end
