// Moving between the scenes. Each keeps its state while another is shown.

const lesson = JSON.parse(document.body.dataset.scenes), states = lesson.map(() => ({}));
const byId = (id) => document.getElementById(id);
let current = -1, redraw;

function show(k) {
  if (k < 0 || k >= lesson.length || k === current) return;
  current = k;
  byId("stage").replaceChildren();
  panel.replaceChildren();
  byId("prompt").textContent = lesson[k].prompt.replaceAll(" ≤ ", "\u00a0≤\u00a0");
  byId("count").textContent = `${k + 1} of ${lesson.length}`;
  panel.className = lesson[k].rows.length > (lesson[k].stops ? 4 : 12) ? "crowded" : "";
  redraw = scenes[lesson[k].kind](lesson[k], states[k]);
  redraw();
}

byId("back").addEventListener("click", () => show(current - 1));
byId("forward").addEventListener("click", () => show(current + 1));
addEventListener("keydown", (event) => {
  const pages = { PageUp: current - 1, PageDown: current + 1 };
  const arrows = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: lesson.length - 1 };
  const k = pages[event.key] ?? (event.target.tagName === "INPUT" ? undefined : arrows[event.key]);
  if (k === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(k);
});
// A phone's keyboard resizes the window but not the body's width, and must not undo what is being typed.
let drawnAt = document.body.clientWidth;
addEventListener("resize", () => {
  if (document.body.clientWidth !== drawnAt) redraw();
  drawnAt = document.body.clientWidth;
});
show(0);
