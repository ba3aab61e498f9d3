// Moves through the states that the machine recorded.
import { Controls, RunView, byId, clamp, within } from "./viewer.js";

/**
 * @typedef {object} Recorded
 * @property {import("./viewer.js").Bounds} bounds
 * @property {number[]} shapes
 * @property {[index: number, start: number, end: number]} [source]
 * @property {string} [printed]
 *
 * @typedef {object} Recording
 * @property {number | null} firstSource
 * @property {{name: string, text: string}[]} sources
 * @property {import("./viewer.js").Shape[]} shapes
 * @property {(import("./viewer.js").State & Recorded)[]} states
 */

class Run extends RunView {
  /** @param {Element} section */
  constructor(section) {
    super(section);
    /** @type {Recording} */
    const recording = JSON.parse(this.part("script").textContent);
    this.recording = recording;
    this.states = recording.states;
    this.items = [...section.querySelectorAll("li")];
    this.lines = this.items.map((item) => this.stateAt(Number(item.dataset.step)));
    // A move by lines also reaches the first and the last state.
    this.stops = [...new Set([0, ...this.lines, this.states.length - 1])];
    this.at = 0;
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
    const [before, state] = [this.states[this.at - 1], this.states[this.at]];
    this.part(".place").textContent = `step ${state.step} of ${this.states[this.states.length - 1].step}`;
    this.showState(state, before?.step === state.step - 1 ? before.next : null);
    const figure = { bounds: state.bounds, shapes: state.shapes.map((index) => this.recording.shapes[index]) };
    this.showFigure(figure, this.states.map((state) => state.bounds), Math.max(170, innerHeight * (runs.length > 1 ? 0.28 : 0.36)));
    this.showLatestSource();
    // A state between two lines belongs to the later one, once it reads like that.
    const reached = this.lines.findLastIndex((line) => line <= this.at);
    const isAhead = this.lines[reached] !== this.at && this.items[reached + 1]?.lastChild?.textContent === state.term.join("");
    this.part(".lines").querySelector(".notice")?.classList.toggle("to-come", this.at < this.states.length - 1);
    this.showLine(reached + Number(isAhead));
    this.showOutput(this.states.slice(0, this.at + 1).map((state) => state.printed ?? "").join(""));
  }

  // A control rule has no source, so the last one stays, unmarked.
  showLatestSource() {
    const latest = this.states.findLast((state, index) => index <= this.at && state.source);
    const [index, start, end] = latest?.source ?? [this.recording.firstSource];
    if (index === null) return;
    const { name, text } = this.recording.sources[index];
    const parts = latest === this.states[this.at] ? [text.slice(0, start), text.slice(start, end), text.slice(end)] : [text, "", ""];
    this.showSource(name, parts);
  }
}

const runs = [...document.querySelectorAll(".run")].map((section) => new Run(section));
let isAsking = false;

// The run that has come furthest leads, and one that has ended waits.
const place = (/** @type {boolean} */ lines) => Math.max(...runs.map((run) => run.place(lines)));
const lastPlace = (/** @type {boolean} */ lines) => Math.max(...runs.map((run) => run.lastPlace(lines)));

function show() {
  document.body.classList.toggle("asking", isAsking);
  runs.forEach((run) => run.show());
  const { byLine } = controls;
  const [here, last] = [place(byLine), lastPlace(byLine)];
  const says = `${byLine ? "line" : "firing"} ${Math.floor(here)} of ${last}`;
  controls.show({ place: Math.floor(here), lastPlace: last, says, isFirst: here === 0, isLast: here === last });
  byId("hide").ariaPressed = String(isAsking);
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
function goTo(goal, lines = controls.byLine) {
  runs.forEach((run) => run.goTo(goal, lines));
  showAndLink();
}

/**
 * Each run moves from where it is. Going back, one that has ended waits until the other is level with it.
 * @param {number} direction
 * @param {boolean} lines
 */
function move(direction, lines) {
  const lead = place(lines);
  for (const run of runs) {
    const here = run.place(lines);
    const waits = direction < 0 && here === run.lastPlace(lines) && here < lead;
    if (!waits) run.goTo(direction > 0 ? Math.floor(here) + 1 : Math.ceil(here) - 1, lines);
  }
  showAndLink();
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

/** @type {Controls} */
const controls = new Controls(
  {
    move: (name, byLine) => (name === "first" || name === "last" ? goTo(name === "first" ? 0 : Infinity) : move(name === "back" ? -1 : 1, byLine)),
    slide: goTo,
    changeUnit: show,
  },
  { h: toggleAsking },
);
byId("hide").addEventListener("click", toggleAsking);
for (const run of runs) {
  run.items.forEach((item, line) => item.addEventListener("click", () => goTo(run.stops.indexOf(run.lines[line]), true)));
}
addEventListener("hashchange", followLink);
addEventListener("resize", show);

document.body.classList.add("live");
within(document, "nav").hidden = byId("keys").hidden = false;
followLink();
