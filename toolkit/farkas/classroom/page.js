"use strict";
const MILLISECONDS_A_STEP = 2500;
const SWIPE = 50; // pixels
const sections = [...document.querySelectorAll("section")];
const [slider, play, count] = ["slider", "play", "count"].map((id) => document.getElementById(id));
let current = 1;
let timer = null;
let touched = null;
const lastStep = sections.filter((section) => !section.querySelector("input")).length;

// Many words make the type smaller, down to a point; past it the box scrolls.
function fit(box) {
  box.style.fontSize = "";
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  let size = parseFloat(getComputedStyle(box).fontSize) / rem;
  while (box.scrollHeight > box.clientHeight + 1 && size > 0.8) {
    size -= 0.05;
    box.style.fontSize = `${size}rem`;
  }
}

function show(step) {
  current = Math.min(Math.max(step, 1), sections.length);
  sections.forEach((section, k) => (section.hidden = k + 1 !== current));
  sections[current - 1].querySelectorAll(".words").forEach(fit);
  slider.value = current;
  count.textContent = `${current} of ${sections.length}`;
  if (current >= lastStep) pause();
}

function pause() {
  clearInterval(timer);
  timer = null;
  play.textContent = "Play";
}

function toggle() {
  if (timer !== null) return pause();
  timer = setInterval(() => show(current + 1), MILLISECONDS_A_STEP);
  play.textContent = "Pause";
  show(current >= lastStep ? 1 : current + 1);
}

function go(step) {
  pause();
  show(step);
}

play.addEventListener("click", toggle);
slider.addEventListener("input", () => go(Number(slider.value)));
document.getElementById("back").addEventListener("click", () => go(current - 1));
document.getElementById("forward").addEventListener("click", () => go(current + 1));
document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  // In an answer, only the page keys leave the slide.
  if (event.target.dataset.answer && !event.key.startsWith("Page")) return;
  const [back, on] = [current - 1, current + 1];
  // A presenter's remote sends the page keys.
  const targets = { ArrowLeft: back, ArrowRight: on, PageUp: back, PageDown: on, Home: 1, End: Infinity };
  if (event.key in targets) go(targets[event.key]);
  else if (event.key === " " && !event.target.matches("button, summary")) toggle();
  else return;
  event.preventDefault();
});
const main = document.querySelector("main");
main.addEventListener("touchstart", ({ touches, target }) => {
  touched = touches.length === 1 && !target.matches("input") ? touches[0] : null;
}, { passive: true });
main.addEventListener("touchend", ({ changedTouches: [end] }) => {
  if (!touched || visualViewport.scale > 1) return; // magnified, a swipe moves the view
  const [across, down] = [end.clientX - touched.clientX, end.clientY - touched.clientY];
  if (Math.abs(across) > Math.max(SWIPE, 2 * Math.abs(down))) go(current - Math.sign(across));
});
addEventListener("resize", () => show(current));
show(1);
