// Shows the states that the machine recorded. Nothing is evaluated here, and no text is ever read as markup.
"use strict";

/**
 * @typedef {[left: number, top: number, right: number, bottom: number]} Bounds
 * @typedef {["p", string, string] | ["t", string, number, number, string] | ["m", string, number, number, number, number, number?]} Shape
 * @typedef {{name: string, says: string, rule?: string, bindings?: string}} Firing
 *
 * @typedef {object} State
 * @property {number} step
 * @property {string[]} term The text before, within and after the redex.
 * @property {Bounds} bounds
 * @property {number[]} shapes
 * @property {Firing} [next]
 * @property {Firing} [end]
 * @property {[index: number, start: number, end: number]} [source]
 * @property {string} [news]
 * @property {string} [bound]
 * @property {string} [printed]
 *
 * @typedef {{firstSource: number | null, sources: {name: string, text: string}[], shapes: Shape[], states: State[]}} Recording
 */

/**
 * An element that the page always has.
 * @type {(root: ParentNode, selector: string) => HTMLElement}
 */
const within = (root, selector) => /** @type {HTMLElement} */ (root.querySelector(selector));
/** @type {(id: string) => HTMLElement} */
const byId = (id) => within(document, `#${id}`);
/** @type {(number: number, least: number, most: number) => number} */
const clamp = (number, least, most) => Math.max(least, Math.min(most, number));

// The figure's type has 12 units, and stays readable between these scales.
const SMALLEST = 0.72;
const LARGEST = 1.5;

/** @type {(name: string, ...children: (Node | string)[]) => HTMLElement} */
function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

/** @type {(name: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => SVGElement} */
function svgElement(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.append(...children);
  return made;
}

/** @param {Shape} recorded */
function shape(recorded) {
  if (recorded[0] === "p") return svgElement("path", { d: recorded[2] });
  const [, style, x, y] = recorded;
  if (recorded[0] === "t") return svgElement("text", { class: style, x, y }, recorded[4]);
  const [, , , , rx, ry, rounding] = recorded;
  if (!rounding) return svgElement("ellipse", { class: style, cx: x, cy: y, rx, ry });
  return svgElement("rect", { class: style, x: x - rx, y: y - ry, width: 2 * rx, height: 2 * ry, rx: rounding });
}

/** @param {string[]} parts */
const marked = ([before, inside, after]) => [before, inside && element("mark", inside), after];

/**
 * Scrolls one box, and never the page or a page around it.
 * @type {(box: Element, part?: Element | null) => void}
 */
function reveal(box, part) {
  if (!part) return;
  const [outer, inner] = [box, part].map((it) => it.getBoundingClientRect());
  /** @type {(start: "left" | "top", end: "right" | "bottom") => number} */
  const shift = (start, end) => {
    const isInside = inner[start] >= outer[start] && inner[end] <= outer[end];
    const centred = (inner[start] + inner[end] - outer[start] - outer[end]) / 2;
    return isInside ? 0 : Math.min(centred, inner[start] - outer[start]);
  };
  box.scrollBy(shift("left", "right"), shift("top", "bottom"));
}

class Run {
  /** @param {Element} section */
  constructor(section) {
    this.part = (/** @type {string} */ selector) => within(section, selector);
    /** @type {Recording} */
    const recording = JSON.parse(this.part("script").textContent);
    this.recording = recording;
    this.states = recording.states;
    this.items = [...section.querySelectorAll("li")];
    this.lines = this.items.map((item) => this.stateAt(Number(item.dataset.step)));
    // A move by lines also reaches the first and the last state.
    this.stops = [...new Set([0, ...this.lines, this.states.length - 1])];
    /** @type {(side: number, pick: (...lengths: number[]) => number) => number} */
    const edge = (side, pick) => pick(...this.states.map((state) => state.bounds[side]));
    /** @type {Bounds} */
    this.stage = [edge(0, Math.min), edge(1, Math.min), edge(2, Math.max), edge(3, Math.max)];
    this.at = 0;
    this.part(".state").hidden = this.part(".rule").hidden = false;
    this.part(".output").hidden = !this.states.some((state) => state.printed);
  }

  /** @param {number} step */
  stateAt(step) {
    return Math.max(0, this.states.findLastIndex((state) => state.step <= step));
  }

  /**
   * The place counts lines or firings. Between two lines it has a half.
   * @param {boolean} byLine
   */
  place(byLine) {
    if (!byLine) return this.at;
    const stop = this.stops.findLastIndex((stop) => stop <= this.at);
    return this.stops[stop] === this.at ? stop : stop + 0.5;
  }

  /** @param {boolean} byLine */
  lastPlace(byLine) {
    return (byLine ? this.stops : this.states).length - 1;
  }

  /**
   * @param {number} place
   * @param {boolean} byLine
   */
  goTo(place, byLine) {
    const reached = clamp(place, 0, this.lastPlace(byLine));
    this.at = byLine ? this.stops[reached] : reached;
  }

  show() {
    const state = this.states[this.at];
    this.part(".place").textContent = `step ${state.step} of ${this.states[this.states.length - 1].step}`;
    this.part(".state").replaceChildren(...marked(state.term), state.bound ? element("span", `\nwith ${state.bound}`) : "");
    this.showFigure(state);
    this.showRule(state);
    this.showSource();
    // A state between two lines belongs to the later one, once it reads like that.
    const reached = this.lines.findLastIndex((line) => line <= this.at);
    const isAhead = this.lines[reached] !== this.at && this.items[reached + 1]?.lastChild?.textContent === state.term.join("");
    const current = reached + Number(isAhead);
    this.items.forEach((item, line) => {
      item.classList.toggle("to-come", line > current);
      if (line === current) item.setAttribute("aria-current", "step");
      else item.removeAttribute("aria-current");
    });
    this.part(".lines").querySelector(".notice")?.classList.toggle("to-come", this.at < this.states.length - 1);
    reveal(this.part(".derivation"), this.items[current]);
    const output = this.part(".output pre");
    output.textContent = this.states.slice(0, this.at + 1).map((state) => state.printed ?? "").join("") || "\n";
    output.scrollTop = output.scrollHeight;
  }

  /**
   * If all states fit in one view, the picture keeps still. Otherwise each is shown by itself.
   * @param {State} state
   */
  showFigure(state) {
    const box = this.part(".figure");
    const room = [box.offsetWidth - 1, Math.max(170, innerHeight * (runs.length > 1 ? 0.28 : 0.36))];
    const size = (/** @type {Bounds} */ [left, top, right, bottom]) => [right - left, bottom - top];
    const fit = (/** @type {Bounds} */ bounds) => Math.min(LARGEST, ...size(bounds).map((length, axis) => room[axis] / length));
    const isStill = fit(this.stage) >= 1;
    const bounds = isStill ? this.stage : state.bounds;
    const scaled = (/** @type {Bounds} */ bounds) => {
      const scale = isStill ? fit(bounds) : clamp(fit(bounds), SMALLEST, 1.2);
      return size(bounds).map((length) => Math.floor(length * scale));
    };
    const [width, height] = scaled(bounds);
    const viewBox = [bounds[0], bounds[1], ...size(bounds)].join(" ");
    const shapes = state.shapes.map((index) => shape(this.recording.shapes[index]));
    const tallest = Math.max(...this.states.map((state) => scaled(state.bounds)[1]));
    box.style.height = `${Math.ceil(isStill ? height : Math.min(room[1], tallest))}px`;
    box.replaceChildren(svgElement("svg", { class: "drawn", viewBox, width, height }, ...shapes));
    reveal(box, box.querySelector(".next"));
  }

  /** @param {State} state */
  showRule(state) {
    const before = this.states[this.at - 1];
    const fired = before?.step === state.step - 1 ? before.next : null;
    /** @type {(label: string, firing?: Firing | null) => HTMLElement[]} */
    const entry = (label, firing) => {
      if (!firing) return [];
      const code = [firing.rule, firing.bindings].flatMap((text) => (text ? element("code", text) : []));
      const parts = [element("dt", label), element("dd", element("b", firing.name), firing.says, ...code)];
      for (const part of parts) part.classList.toggle("to-come", label === "next");
      return parts;
    };
    const says = [fired?.says, state.news].filter(Boolean).join("; ");
    const last = entry("fired", fired && { name: fired.name, says });
    this.part("dl").replaceChildren(...last, ...entry("end", state.end), ...entry("next", state.next));
  }

  // A control rule has no source, so the last one stays, unmarked.
  showSource() {
    const latest = this.states.findLast((state, index) => index <= this.at && state.source);
    const [index, start, end] = latest?.source ?? [this.recording.firstSource];
    if (index === null) return;
    const { name, text } = this.recording.sources[index];
    const parts = latest === this.states[this.at] ? [text.slice(0, start), text.slice(start, end), text.slice(end)] : [text, "", ""];
    this.part(".source h3 span").textContent = name;
    this.part(".source pre").replaceChildren(...marked(parts));
    reveal(this.part(".source pre"), this.part(".source mark"));
  }
}

const runs = [...document.querySelectorAll(".run")].map((section) => new Run(section));
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
let byLine = true;
let isAsking = false;

// The run that has come furthest leads, and one that has ended waits.
const place = (/** @type {boolean} */ lines) => Math.max(...runs.map((run) => run.place(lines)));
const lastPlace = (/** @type {boolean} */ lines) => Math.max(...runs.map((run) => run.lastPlace(lines)));

function show() {
  document.body.classList.toggle("asking", isAsking);
  runs.forEach((run) => run.show());
  slider.max = String(lastPlace(byLine));
  slider.valueAsNumber = Math.floor(place(byLine));
  slider.setAttribute("aria-valuetext", `${byLine ? "line" : "firing"} ${slider.value} of ${slider.max}`);
  const pressed = { "by-line": byLine, "by-firing": !byLine, hide: isAsking };
  for (const [id, isPressed] of Object.entries(pressed)) byId(id).ariaPressed = String(isPressed);
  for (const id of ["first", "back"]) byId(id).ariaDisabled = String(place(byLine) === 0);
  for (const id of ["forward", "last"]) byId(id).ariaDisabled = String(place(byLine) === lastPlace(byLine));
}

function showAndLink() {
  show();
  const steps = new Set(runs.map((run) => run.states[run.at].step));
  try {
    history.replaceState(null, "", `#step=${[...steps].join(",")}${isAsking ? "&hide" : ""}`);
  } catch {
    // A sandboxed frame may have no address to change.
  }
}

/** @param {number} goal */
function goTo(goal, lines = byLine) {
  runs.forEach((run) => run.goTo(goal, lines));
  showAndLink();
}

/**
 * Each run moves from where it is. Going back, one that has ended waits until the other is level with it.
 * @param {number} direction
 */
function move(direction, lines = byLine) {
  const lead = place(lines);
  for (const run of runs) {
    const here = run.place(lines);
    const waits = direction < 0 && here === run.lastPlace(lines) && here < lead;
    if (!waits) run.goTo(direction > 0 ? Math.floor(here) + 1 : Math.ceil(here) - 1, lines);
  }
  showAndLink();
}

/** @param {boolean} lines */
function chooseUnit(lines) {
  byLine = lines;
  show();
}

function toggleAsking() {
  isAsking = !isAsking;
  showAndLink();
}

function followLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  const steps = /^(\d+)(?:,(\d+))?$/.exec(link.get("step") ?? "")?.slice(1) ?? [0];
  isAsking = link.has("hide");
  runs.forEach((run, index) => (run.at = run.stateAt(Number(steps[index] ?? steps[0]))));
  show();
}

/** @typedef {Record<string, (event: MouseEvent | KeyboardEvent) => void>} Actions */

/** @type {Actions} */
const actions = {
  first: () => goTo(0),
  back: (event) => move(-1, byLine && !event.shiftKey),
  forward: (event) => move(1, byLine && !event.shiftKey),
  last: () => goTo(Infinity),
  "by-line": () => chooseUnit(true),
  "by-firing": () => chooseUnit(false),
  hide: toggleAsking,
};
/** @type {Actions} */
const keys = { Home: actions.first, ArrowLeft: actions.back, ArrowRight: actions.forward, End: actions.last, t: () => chooseUnit(!byLine), h: toggleAsking };

for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
slider.addEventListener("input", () => goTo(slider.valueAsNumber));
addEventListener("keydown", (event) => {
  // A focused box that is too narrow keeps the arrows, to scroll with.
  const box = event.target instanceof Element ? event.target.closest(".figure, pre") : null;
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
within(document, "nav").hidden = byId("keys").hidden = false;
followLink();
