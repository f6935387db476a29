// Words, inputs and exercises. Text enters the page through textContent alone.
// Handlers are added as listeners: an `on…` property that returns false would cancel its event.

/** By kind: functions that build a scene from its data and a lasting state, and return its redraw. */
const scenes = {};
const panel = document.getElementById("panel");
const letter = (i) => String.fromCharCode(65 + i);
const pointText = (p) => `(${p.join(", ")})`;
const NUMBER_HINT = "Type an integer, a decimal or a fraction such as 3/4.";

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function linearText(row, names) {
  const terms = [0, 1].filter((j) => row[j].sign).map((j, k) => {
    const sign = row[j].sign < 0 ? (k ? " − " : "−") : k ? " + " : "";
    return sign + (row[j].size.compare(ONE) ? `${row[j].size} ` : "") + names[j];
  });
  return terms.join("") || "0";
}

const rowText = (row, names) => `${linearText(row, names)} ≤ ${row[2]}`;

function button(parent, textContent, click) {
  const node = add(parent, "button", { textContent });
  node.addEventListener("click", click);
  return node;
}

/** Write row i with its letter, and with its name if it has one. */
function caption(node, scene, i, row) {
  node.replaceChildren();
  add(node, "b", { textContent: `${letter(i)}: ` });
  node.append(rowText(row, scene.names));
  if (scene.labels[i]) add(node, "small", { textContent: ` ${scene.labels[i]}` });
}

function verdictBox() {
  const node = add(panel, "output", { id: "verdict" });
  return (text, done = false) => Object.assign(node, { textContent: (done ? "✓ " : "") + text, className: done ? "done" : "" });
}

function nearest(stops, value) {
  const gaps = stops.map((stop) => stop.minus(value).size.negated);
  return gaps.indexOf(largest(gaps));
}

/** A slider over `stops` beside a field for any fraction. Returns the function that shows a value. */
function dial(id, name, stops, change, say) {
  const holder = add(panel, "div", { className: "dial" }), words = add(holder, "div");
  const slider = add(holder, "input", { type: "range", id: `slide-${id}`, max: stops.length - 1, ariaLabel: name });
  const field = add(holder, "input", { type: "text", id: `type-${id}`, ariaLabel: `${name}, typed` });
  slider.addEventListener("input", () => change(stops[slider.value]));
  field.addEventListener("change", () => {
    const value = Fraction.read(field.value);
    field.ariaInvalid = !value;
    value ? change(value) : say(NUMBER_HINT);
  });
  return (value) => {
    slider.value = nearest(stops, value);
    slider.ariaValueText = field.value = value;
    field.ariaInvalid = false;
    return words;
  };
}

function drawRows(board, scene, rows, title, alt) {
  board.frame(fractions(scene.view), title, alt);
  board.axes(scene.names);
  board.region(rows, "set");
  const shown = scene.shown ?? [...rows.keys()];
  board.keepCrossingsClear(shown.map((i) => rows[i]));
  rows.forEach((row, i) => (shown.includes(i) ? board.line(row, "row", letter(i), true) : board.line(row, "past")));
}

scenes.exercise = (scene, state) => {
  const board = new Board(), rows = fractions(scene.rows), answer = fractions(scene.answer);
  const target = scene.target && fractions(scene.target), fields = [];
  state.typed ??= [];
  const ask = (holder, ariaLabel) => {
    const k = fields.length, value = state.typed[k] ?? "";
    fields.push(add(holder, "input", { type: "text", id: `answer-${k}`, ariaLabel, value }));
    fields[k].addEventListener("input", () => (state.typed[k] = fields[k].value));
    fields[k].addEventListener("keydown", (event) => event.key === "Enter" && check());
  };
  for (const i of scene.shown) {
    const holder = add(panel, "div", { className: "line" });
    if (target) ask(holder, `Multiplier of ${letter(i)}`), holder.append("×");
    caption(add(holder, "div"), scene, i, rows[i]);
  }
  const bar = add(panel, "div", { className: "line" });
  if (!target) ask(bar, "Your answer");
  button(bar, "Check", check);
  button(bar, "Show me", () => {
    fields.forEach((field, k) => (state.typed[k] = field.value = answer[k]));
    check();
  });
  const say = verdictBox();
  function check() {
    const given = fields.map((field) => Fraction.read(field.value || (target ? "0" : "")));
    if (given.includes(null)) return say(NUMBER_HINT);
    if (!target) {
      const order = given[0].compare(answer[0]);
      return say(order ? `${given[0]} is too ${order > 0 ? "large" : "small"}.` : `Right: farkas proved ${answer[0]}.`, !order);
    }
    if (given.some((y) => y.sign < 0)) return say("A negative multiplier would turn ≤ around.");
    const sum = combine(scene.shown.map((i) => rows[i]), given), right = same(sum, target);
    say(`${right ? "Right" : "Not yet"}: the sum is ${rowText(sum, scene.names)}.`, right);
  }
  return () => drawRows(board, scene, rows, "Exercise", "The rows of the question.");
};
