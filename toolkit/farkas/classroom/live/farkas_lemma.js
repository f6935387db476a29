// The scenes of the lesson on Farkas' lemma.

const ORIGIN = [ZERO, ZERO];

/** The rows that follow without the second variable, as vectors; 0 ≤ 1 always follows. */
function drawCone(board, scene, rows, point) {
  const scale = fractions(scene.scale), reach = fractions("7/5"), target = [ZERO, ONE.negated];
  const vectors = [[ZERO, ONE], ...eliminate(rows, 1).map(([a, , b]) => [a.times(scale), b])]
    .filter((g) => !same(g, ORIGIN));
  const alt = point ? "A line separates the cone from 0 ≤ −1." : "The cone holds 0 ≤ −1.";
  board.frame([[reach.negated, reach.negated], [reach, reach]], `Sums α ${scene.names[0]} ≤ β, as (α, β)`, alt);
  board.axes(["α", "β"]);
  board.region(coneRows(vectors), "cone");
  board.mark(target, "cut", "0 ≤ −1");
  for (const g of vectors) board.arrow(ORIGIN, g.map((q) => q.over(largest(g.map((v) => v.size)))), "now");
  if (point) board.line([point[0], scale.negated, ZERO], "good", "separating line");
}

scenes.alternatives = (scene, state) => {
  const plane = new Board(), cone = new Board(), stops = fractions(scene.stops);
  const rows = (state.rows ??= fractions(scene.rows));
  const move = (i, b) => { rows[i][2] = b; draw(); };
  const dials = rows.map((_, i) =>
    dial(letter(i), `Right-hand side of ${letter(i)}`, stops[i], (b) => move(i, b), (text) => say(text)));
  const say = verdictBox();
  let held = -1;
  plane.svg.classList.add("handled");
  plane.svg.addEventListener("pointerdown", (event) => {
    held = plane.touched(rows, event);
    plane.svg.setPointerCapture(event.pointerId);
  });
  plane.svg.addEventListener("pointermove", (event) =>
    held >= 0 && move(held, stops[held][nearest(stops[held], dot(rows[held], plane.underPointer(event)))]));
  plane.svg.addEventListener("lostpointercapture", () => (held = -1));
  function draw() {
    const { point, weights } = decide(rows);
    rows.forEach((row, i) => caption(dials[i](row[2]), scene, i, row));
    drawRows(plane, scene, rows, point ? "Half-planes: a point" : "Half-planes: no point", "Drag a line.");
    if (point) plane.mark(point, "good");
    drawCone(cone, scene, rows, point);
    const sum = weights?.flatMap((y, i) => (y.sign ? [`${y} × ${letter(i)}`] : [])).join(" + ");
    say(point
      ? `Feasible: ${pointText(point)} satisfies every row, so no sum of rows reads 0 ≤ −1.`
      : `Infeasible: ${sum} reads 0 ≤ −1, so no point satisfies every row.`);
  }
  return draw;
};

scenes.multipliers = (scene, state) => {
  const plane = new Board(), chain = new Board(), rows = fractions(scene.rows);
  const target = fractions(scene.target), best = scene.best && fractions(scene.best);
  const change = (i) => (y) => {
    if (y.sign >= 0) state.weights[i] = y;
    draw();
    if (y.sign < 0) say("A negative multiplier would turn ≤ around.");
  };
  state.weights ??= rows.map((_, i) => (i ? ZERO : largest(fractions(scene.answer))));
  const dials = rows.map((_, i) =>
    dial(letter(i), `Multiplier of ${letter(i)}`, fractions(scene.stops[i]), change(i), (text) => say(text)));
  const total = add(panel, "output", { id: "sum" }), say = verdictBox();
  button(panel, "Show me", () => { state.weights = fractions(scene.answer); draw(); });
  function judge(sum) {
    const goal = linearText(target, scene.names);
    if (!same(sum.slice(0, 2), target)) return say(`The left side is not yet ${goal}.`);
    if (best && same(sum, target)) return say(`${pointText(best)} attains this bound, so ${sum[2]} is the optimum.`, true);
    if (best) return say(`No point is better than ${sum[2]}. Other multipliers prove a tighter bound.`);
    if (sum[2].sign >= 0) return say("That is true, and proves nothing.");
    say(`That is false, so no point satisfies the rows.${same(sum, target) ? "" : ` Divide by ${sum[2].size} for 0 ≤ −1.`}`, true);
  }
  function draw() {
    const { weights } = state, sum = combine(rows, weights);
    rows.forEach((row, i) => caption(dials[i](weights[i]), scene, i, row));
    total.textContent = `Sum: ${rowText(sum, scene.names)}`;
    judge(sum);
    drawRows(plane, scene, rows, "The rows and their sum", total.textContent);
    if (sum[0].sign || sum[1].sign) plane.line(sum, "cut", "sum", true);
    else if (sum[2].sign < 0) plane.region([], "nothing");
    if (best) plane.mark(best, "good");
    const path = [ORIGIN, ...rows.map((_, i) => combine(rows.slice(0, i + 1), weights).slice(0, 2))];
    const sizes = [...path, target.slice(0, 2)].flat().map((q) => q.size);
    const reach = largest([fractions(scene.reach), ...sizes]).times(fractions("5/4"));
    chain.frame([[reach.negated, reach.negated], [reach, reach]], "Left sides, head to tail", total.textContent);
    chain.axes(scene.names);
    chain.mark(target, "good", "goal");
    rows.forEach((_, i) => chain.arrow(path[i], path[i + 1], "now", letter(i)));
  }
  return draw;
};
