// Shows the states that the machine recorded. Nothing is evaluated here, and no text is ever read as markup.
"use strict";

const byId = (id) => document.getElementById(id);
const clamp = (number, least, most) => Math.max(least, Math.min(most, number));

// The figure's type has 12 units, and stays readable between these scales.
const SMALLEST = 0.72;
const LARGEST = 1.5;

function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

function svgElement(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

function shape([kind, style, ...values]) {
  if (kind === "p") return svgElement("path", { d: values[0] });
  const [x, y] = values;
  if (kind === "t") return svgElement("text", { class: style, x, y }, values[2]);
  const [rx, ry, rounding] = values.slice(2);
  if (!rounding) return svgElement("ellipse", { class: style, cx: x, cy: y, rx, ry });
  return svgElement("rect", { class: style, x: x - rx, y: y - ry, width: 2 * rx, height: 2 * ry, rx: rounding });
}

const marked = ([before, within, after]) => [before, within && element("mark", within), after];

// Scrolls one box, and never the page or a page around it.
function reveal(box, part) {
  if (!part) return;
  const [outer, inner] = [box, part].map((it) => it.getBoundingClientRect());
  const shift = (start, end) => {
    const isInside = inner[start] >= outer[start] && inner[end] <= outer[end];
    const centred = (inner[start] + inner[end] - outer[start] - outer[end]) / 2;
    return isInside ? 0 : Math.min(centred, inner[start] - outer[start]);
  };
  box.scrollBy(shift("left", "right"), shift("top", "bottom"));
}

class Run {
  constructor(section) {
    this.part = (selector) => section.querySelector(selector);
    Object.assign(this, JSON.parse(this.part("script").textContent));
    this.items = [...section.querySelectorAll(".derivation li")];
    this.lines = this.items.map((item) => this.stateAt(Number(item.dataset.step)));
    // A move by lines also reaches the first and the last state.
    this.stops = [...new Set([0, ...this.lines, this.states.length - 1])];
    const edge = (side, pick) => pick(...this.states.map((state) => state.bounds[side]));
    this.stage = [edge(0, Math.min), edge(1, Math.min), edge(2, Math.max), edge(3, Math.max)];
    this.at = 0;
    this.part(".state").hidden = this.part(".rule").hidden = false;
    this.part(".output").hidden = !this.states.some((state) => state.printed);
  }

  stateAt(step) {
    return Math.max(0, this.states.findLastIndex((state) => state.step <= step));
  }

  // The place counts lines or firings. Between two lines it has a half.
  place(byLine) {
    if (!byLine) return this.at;
    const stop = this.stops.findLastIndex((stop) => stop <= this.at);
    return this.stops[stop] === this.at ? stop : stop + 0.5;
  }

  lastPlace(byLine) {
    return (byLine ? this.stops : this.states).length - 1;
  }

  goTo(place, byLine) {
    const reached = clamp(place, 0, this.lastPlace(byLine));
    this.at = byLine ? this.stops[reached] : reached;
  }

  show() {
    const state = this.states[this.at];
    this.part(".place").textContent = `step ${state.step} of ${this.states.at(-1).step}`;
    this.part(".state").replaceChildren(...marked(state.term), state.bound ? element("span", `\nwith ${state.bound}`) : "");
    this.showFigure(state);
    this.showRule(state);
    this.showSource();
    // A state between two lines belongs to the later one, once it reads like that.
    const reached = this.lines.findLastIndex((line) => line <= this.at);
    const isAhead = this.lines[reached] !== this.at && this.items[reached + 1]?.lastChild.textContent === state.term.join("");
    const current = this.items[reached + Number(isAhead)];
    this.part("[aria-current]")?.removeAttribute("aria-current");
    current?.setAttribute("aria-current", "step");
    reveal(this.part(".derivation"), current);
    const output = this.part(".output pre");
    output.textContent = this.states.slice(0, this.at + 1).map((state) => state.printed ?? "").join("") || "\n";
    output.scrollTop = output.scrollHeight;
  }

  // If all states fit in one view, the picture keeps still. Otherwise each is shown by itself.
  showFigure(state) {
    const box = this.part(".figure");
    const room = [box.offsetWidth - 1, Math.max(170, innerHeight * (runs.length > 1 ? 0.28 : 0.36))];
    const size = ([left, top, right, bottom]) => [right - left, bottom - top];
    const fit = (bounds) => Math.min(LARGEST, ...size(bounds).map((length, axis) => room[axis] / length));
    const isStill = fit(this.stage) >= 1;
    const bounds = isStill ? this.stage : state.bounds;
    const scaled = (bounds) => {
      const scale = isStill ? fit(bounds) : clamp(fit(bounds), SMALLEST, 1.2);
      return size(bounds).map((length) => Math.floor(length * scale));
    };
    const [width, height] = scaled(bounds);
    const viewBox = [bounds[0], bounds[1], ...size(bounds)].join(" ");
    const shapes = state.shapes.map((index) => shape(this.shapes[index]));
    const tallest = Math.max(...this.states.map((state) => scaled(state.bounds)[1]));
    box.style.height = `${Math.ceil(isStill ? height : Math.min(room[1], tallest))}px`;
    box.replaceChildren(svgElement("svg", { class: "drawn", viewBox, width, height }, ...shapes));
    reveal(box, box.querySelector(".next"));
  }

  showRule(state) {
    const before = this.states[this.at - 1];
    const fired = before?.step === state.step - 1 ? before.next : null;
    const entry = (label, { name, says, rule, bindings }) => {
      const code = [rule, bindings].filter(Boolean).map((text) => element("code", text));
      return [element("dt", label), element("dd", element("b", name), says, ...code)];
    };
    const says = [fired?.says, state.news].filter(Boolean).join("; ");
    this.part("dl").replaceChildren(
      ...(fired ? entry("fired", { name: fired.name, says }) : []),
      ...(state.end ? entry("end", state.end) : entry("next", state.next)),
    );
  }

  // A control rule has no source, so the last one stays, unmarked.
  showSource() {
    const latest = this.states.findLast((state, index) => index <= this.at && state.source);
    const [index, start, end] = latest?.source ?? [this.firstSource];
    if (index === null) return;
    const { name, text } = this.sources[index];
    const parts = latest === this.states[this.at] ? [text.slice(0, start), text.slice(start, end), text.slice(end)] : [text, "", ""];
    this.part(".source h3 span").textContent = name;
    this.part(".source pre").replaceChildren(...marked(parts));
    reveal(this.part(".source pre"), this.part(".source mark"));
  }
}

const runs = [...document.querySelectorAll(".run")].map((section) => new Run(section));
const slider = byId("slider");
let byLine = true;

// The run that has come furthest leads, and one that has ended waits.
const place = (lines) => Math.max(...runs.map((run) => run.place(lines)));
const lastPlace = (lines) => Math.max(...runs.map((run) => run.lastPlace(lines)));

function show() {
  runs.forEach((run) => run.show());
  slider.max = lastPlace(byLine);
  slider.value = Math.floor(place(byLine));
  slider.setAttribute("aria-valuetext", `${byLine ? "line" : "firing"} ${slider.value} of ${slider.max}`);
  byId("by-line").setAttribute("aria-pressed", byLine);
  byId("by-firing").setAttribute("aria-pressed", !byLine);
  for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", place(byLine) === 0);
  for (const id of ["forward", "last"]) byId(id).setAttribute("aria-disabled", place(byLine) === lastPlace(byLine));
}

function showAndLink() {
  show();
  const steps = new Set(runs.map((run) => run.states[run.at].step));
  try {
    history.replaceState(null, "", `#step=${[...steps].join(",")}`);
  } catch {
    // A sandboxed frame may have no address to change.
  }
}

function goTo(goal, lines = byLine) {
  runs.forEach((run) => run.goTo(goal, lines));
  showAndLink();
}

// Each run moves from where it is. Going back, one that has ended waits until the other is level with it.
function move(direction, lines = byLine) {
  const lead = place(lines);
  for (const run of runs) {
    const here = run.place(lines);
    const waits = direction < 0 && here === run.lastPlace(lines) && here < lead;
    if (!waits) run.goTo(direction > 0 ? Math.floor(here) + 1 : Math.ceil(here) - 1, lines);
  }
  showAndLink();
}

function moveBy(lines) {
  byLine = lines;
  show();
}

function followLink() {
  const steps = /^#step=(\d+)(?:,(\d+))?$/.exec(location.hash)?.slice(1) ?? [0];
  runs.forEach((run, index) => (run.at = run.stateAt(Number(steps[index] ?? steps[0]))));
  show();
}

const actions = {
  first: () => goTo(0),
  back: (event) => move(-1, byLine && !event.shiftKey),
  forward: (event) => move(1, byLine && !event.shiftKey),
  last: () => goTo(Infinity),
  "by-line": () => moveBy(true),
  "by-firing": () => moveBy(false),
};
const keys = { Home: actions.first, ArrowLeft: actions.back, ArrowRight: actions.forward, End: actions.last, t: () => moveBy(!byLine) };

for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
slider.addEventListener("input", () => goTo(slider.valueAsNumber));
addEventListener("keydown", (event) => {
  // A focused box that is too narrow keeps the arrows, to scroll with.
  const box = event.target.closest?.(".figure, pre");
  const scrolls = event.key.startsWith("Arrow") && box?.matches(":focus-visible") && box.scrollWidth > box.clientWidth;
  if (scrolls || event.ctrlKey || event.altKey || event.metaKey || !Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  keys[event.key](event);
});
for (const run of runs) {
  run.items.forEach((item, line) => item.addEventListener("click", () => goTo(run.stops.indexOf(run.lines[line]), true)));
}
addEventListener("hashchange", followLink);
addEventListener("resize", show);

document.body.classList.add("live");
document.querySelector("nav").hidden = byId("keys").hidden = false;
followLink();
