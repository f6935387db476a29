// The scenes of the lesson on cutting planes.

/** The calls of the class's last finished game, or null. */
let classCalls = null;

/** The polygon, and around it what a solver knows: the box, and the rows with these indices. */
function drawKnown(board, scene, told, title, alt) {
  const rows = fractions(scene.rows);
  board.frame(fractions(scene.view), title, alt);
  board.region([...fractions(scene.walls), ...told.map((i) => rows[i])], "known");
  board.region(rows, "set");
  rows.forEach((row, i) => told.includes(i) || board.line(row, "past"));
  told.forEach((i, k) => board.line(rows[i], k === told.length - 1 ? "cut" : "row", "", k === told.length - 1));
  return rows;
}

scenes.oracle = (scene, state) => {
  const board = new Board(), rows = fractions(scene.rows), c = fractions(scene.c);
  const told = (state.told ??= []);
  const queryAfter = (k) => bestVertex(c, fractions(scene.box), told.slice(0, k).map((i) => rows[i]));
  const question = add(panel, "output", { id: "query" }), choices = add(panel, "div", { className: "choices" });
  rows.forEach((row, i) => caption(Object.assign(button(choices, "", () => pick(i)), { id: `row-${letter(i)}` }), scene, i, row));
  const bar = add(panel, "div", { className: "line" }), say = verdictBox();
  button(bar, "Accept", () => {
    const x = queryAfter(told.length), broken = rows.findIndex((row) => excess(row, x).sign > 0);
    if (broken >= 0) return say(`An oracle must not lie: the query violates ${letter(broken)}.`);
    classCalls = told.length + 1;
    say(`The optimum is ${dot(c, x)}, after ${classCalls} calls and ${told.length} of the ${rows.length} rows.`, true);
  });
  button(bar, "Undo", () => { told.pop(); draw(); });
  button(bar, "Restart", () => { told.length = 0; draw(); });
  board.svg.classList.add("clicked");
  board.svg.addEventListener("click", (event) => { const i = board.touched(rows, event); if (i >= 0) pick(i); });
  function pick(i) {
    const left = dot(rows[i], queryAfter(told.length));
    if (left.compare(rows[i][2]) <= 0) return say(`${letter(i)} holds there: ${left} ≤ ${rows[i][2]}. Pick a violated row.`);
    told.push(i);
    draw();
    say(`${letter(i)} cuts that query off: ${left} > ${rows[i][2]}.`);
  }
  function draw() {
    const x = queryAfter(told.length);
    question.textContent = `Call ${told.length + 1}: ${pointText(x)}, with the value ${dot(c, x)}`;
    say("Name a violated row, or accept.");
    drawKnown(board, scene, told, "You are the oracle", question.textContent);
    told.forEach((_, k) => board.mark(queryAfter(k), "past"));
    board.mark(x, "now", "query");
    const corners = clip(board.box, rows);
    rows.forEach((row, i) => {
      const edge = corners.filter((p) => !excess(row, p).sign), share = ONE.over(whole(edge.length || 1));
      const spots = edge.length ? [board.pixel(combine(edge, edge.map(() => share)))] : board.ends(row);
      if (spots.length) board.tag(letter(i), [...spots, ...board.beside(spots[0], "")], "row");
    });
  }
  return draw;
};

scenes.replay = (scene, state) => {
  const board = new Board(), { calls } = scene;
  state.call ??= 1;
  const go = (k) => { state.call = Math.max(1, Math.min(calls.length, k)); draw(); };
  const words = add(panel, "output", { id: "query" });
  const slider = add(panel, "input", { type: "range", id: "call", min: 1, max: calls.length, ariaLabel: "Call" });
  slider.addEventListener("input", () => go(Number(slider.value)));
  const bar = add(panel, "div", { className: "line" }), say = verdictBox();
  button(bar, "Earlier", () => go(state.call - 1));
  button(bar, "Next call", () => go(state.call + 1));
  const bounds = add(panel, "div");
  function draw() {
    const past = calls.slice(0, state.call), now = past.at(-1), accepted = now.cut === null;
    slider.value = state.call;
    words.textContent = `Call ${state.call} of ${calls.length}`;
    say(`${now.asked} is ${accepted ? "accepted" : `cut off: it exceeds ${letter(now.cut)} by ${now.excess}`}.`);
    bounds.textContent = state.call === calls.length ? scene.proven : now.bounds;
    drawKnown(board, scene, past.map((call) => call.cut).filter((i) => i !== null), scene.title, words.textContent);
    past.slice(0, -1).forEach((call) => board.mark(fractions(call.query), "past"));
    board.mark(fractions(now.query), accepted ? "good" : "now", accepted ? "accepted" : "query");
  }
  return draw;
};

scenes.tally = (scene) => {
  const board = new Board();
  const counts = [...(classCalls ? [["Your game", classCalls]] : []), ...scene.counts];
  for (const [name, text] of scene.numbers) add(add(panel, "div"), "b", { textContent: `${name}: ` }).after(text);
  return () => {
    board.frame(fractions(scene.view), "Oracle calls", counts.map((pair) => pair.join(": ")).join(", "));
    const most = Math.max(...counts.map(([, n]) => n)), { em, size } = board, pitch = (size[1] - 3 * em) / counts.length;
    counts.forEach(([name, n], k) => {
      const y = 3.6 * em + k * pitch, width = ((size[0] - 2 * em) * n) / most;
      ink(board.over, "text", { x: em, y, class: "count" }, `${name}: ${n}`);
      ink(board.over, "rect", { x: em, y: y + em / 2, width, height: pitch - 2.4 * em, class: "set" });
    });
  };
};
