// Shows one state of a run, for the recorded page and for the playground.
// Nothing is evaluated here, and no text is ever read as markup.

/**
 * @typedef {[left: number, top: number, right: number, bottom: number]} Bounds
 * @typedef {["p", string, string] | ["t", string, number, number, string] | ["m", string, number, number, number, number, number?]} Shape
 * @typedef {{bounds: Bounds, shapes: Shape[]}} Figure
 * @typedef {{name: string, says: string, rule?: string, bindings?: string}} Firing
 *
 * @typedef {object} State
 * @property {number} step
 * @property {string[]} term The text before, within and after the redex.
 * @property {Firing} [next]
 * @property {Firing} [end]
 * @property {string} [news]
 * @property {string} [bound]
 */

/**
 * An element that the page always has.
 * @type {(root: ParentNode, selector: string) => HTMLElement}
 */
export const within = (root, selector) => /** @type {HTMLElement} */ (root.querySelector(selector));
/** @type {(id: string) => HTMLElement} */
export const byId = (id) => within(document, `#${id}`);
/** @type {(number: number, least: number, most: number) => number} */
export const clamp = (number, least, most) => Math.max(least, Math.min(most, number));

// The figure's type has 12 units, and stays readable between these scales.
const SMALLEST = 0.72;
const LARGEST = 1.5;

/** @type {(name: string, ...children: (Node | string)[]) => HTMLElement} */
export function element(name, ...children) {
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
  if (recorded[0] === "p") return svgElement("path", { class: recorded[1], d: recorded[2] });
  const [, style, x, y] = recorded;
  if (recorded[0] === "t") return svgElement("text", { class: style, x, y }, recorded[4]);
  const [, , , , rx, ry, rounding] = recorded;
  if (!rounding) return svgElement("ellipse", { class: style, cx: x, cy: y, rx, ry });
  return svgElement("rect", { class: style, x: x - rx, y: y - ry, width: 2 * rx, height: 2 * ry, rx: rounding });
}

/** @type {(bounds: Bounds) => number[]} */
const size = ([left, top, right, bottom]) => [right - left, bottom - top];

/** @type {(figure: Figure, scale?: number) => SVGElement} */
export function drawn({ bounds, shapes }, scale = 1) {
  const [width, height] = size(bounds).map((length) => Math.floor(length * scale));
  const viewBox = [bounds[0], bounds[1], ...size(bounds)].join(" ");
  return svgElement("svg", { class: "drawn", viewBox, width, height }, ...shapes.map(shape));
}

/** @param {string[]} parts */
export const marked = ([before, inside, after]) => [before, inside && element("mark", inside), after];

/**
 * Scrolls one box, and never the page or a page around it.
 * @type {(box: Element, part?: Element | null) => void}
 */
export function reveal(box, part) {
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

/** One section of `run.html`. */
export class RunView {
  /** @param {Element} section */
  constructor(section) {
    this.part = (/** @type {string} */ selector) => within(section, selector);
    this.part(".state").hidden = this.part(".rule").hidden = false;
  }

  /**
   * @param {State} state
   * @param {Firing | null | undefined} fired
   * @param {(Node | string)[]} term
   */
  showState(state, fired, term = marked(state.term)) {
    this.part(".state").replaceChildren(...term, state.bound ? element("span", `\nwith ${state.bound}`) : "");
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

  /**
   * If all figures of the run fit in one view, the picture keeps still. Otherwise each is shown by itself.
   * @param {Figure} figure
   * @param {Bounds[]} all
   * @param {number} tallest The most pixels.
   */
  showFigure(figure, all, tallest) {
    const box = this.part(".figure");
    const room = [box.offsetWidth - 1, tallest];
    /** @type {(side: number, pick: (...lengths: number[]) => number) => number} */
    const edge = (side, pick) => pick(...all.map((bounds) => bounds[side]));
    /** @type {Bounds} */
    const stage = [edge(0, Math.min), edge(1, Math.min), edge(2, Math.max), edge(3, Math.max)];
    const fit = (/** @type {Bounds} */ bounds) => Math.min(LARGEST, ...size(bounds).map((length, axis) => room[axis] / length));
    const isStill = fit(stage) >= 1;
    const scale = (/** @type {Bounds} */ bounds) => (isStill ? fit(stage) : clamp(fit(bounds), SMALLEST, 1.2));
    const heights = (isStill ? [stage] : all).map((bounds) => size(bounds)[1] * scale(bounds));
    box.style.height = `${Math.ceil(Math.min(tallest, Math.max(...heights)))}px`;
    box.replaceChildren(drawn(isStill ? { ...figure, bounds: stage } : figure, scale(figure.bounds)));
    reveal(box, box.querySelector(".next"));
  }

  /** @param {number} current The index of a line. */
  showLine(current) {
    const items = [...this.part(".derivation").children];
    items.forEach((item, line) => {
      item.classList.toggle("to-come", line > current);
      if (line === current) item.setAttribute("aria-current", "step");
      else item.removeAttribute("aria-current");
    });
    reveal(this.part(".derivation"), items[current]);
  }

  /**
   * @param {string} name
   * @param {string[]} parts The text before, within and after what fires.
   */
  showSource(name, parts) {
    this.part(".source h3 span").textContent = name;
    this.part(".source pre").replaceChildren(...marked(parts));
    reveal(this.part(".source pre"), this.part(".source mark"));
  }

  /** @param {string} text */
  showOutput(text) {
    const output = this.part(".output pre");
    output.textContent = text || "\n";
    output.scrollTop = output.scrollHeight;
  }
}

/**
 * @typedef {object} Moves
 * @property {(move: "first" | "back" | "forward" | "last", byLine: boolean) => void} move
 * @property {(place: number) => void} slide
 * @property {() => void} changeUnit
 */

/** The buttons and the slider of `controls.html`, and their keys. */
export class Controls {
  byLine = true;
  slider = /** @type {HTMLInputElement} */ (byId("slider"));

  /**
   * @param {Moves} moves
   * @param {Record<string, () => void>} moreKeys
   */
  constructor(moves, moreKeys = {}) {
    /** @type {(name: Parameters<Moves["move"]>[0]) => (event: MouseEvent | KeyboardEvent) => void} */
    const move = (name) => (event) => moves.move(name, this.byLine && !event.shiftKey);
    const chooseUnit = (/** @type {boolean} */ byLine) => {
      this.byLine = byLine;
      moves.changeUnit();
    };
    for (const name of /** @type {const} */ (["first", "back", "forward", "last"])) byId(name).addEventListener("click", move(name));
    byId("by-line").addEventListener("click", () => chooseUnit(true));
    byId("by-firing").addEventListener("click", () => chooseUnit(false));
    this.slider.addEventListener("input", () => moves.slide(this.slider.valueAsNumber));
    /** @type {Record<string, (event: KeyboardEvent) => void>} */
    const keys = { Home: move("first"), ArrowLeft: move("back"), ArrowRight: move("forward"), End: move("last"), t: () => chooseUnit(!this.byLine), ...moreKeys };
    addEventListener("keydown", (event) => {
      const isOurs = Object.hasOwn(keys, event.key) && !(event.ctrlKey || event.altKey || event.metaKey);
      if (!isOurs || !this.slider.offsetParent || needsKey(event)) return;
      event.preventDefault();
      keys[event.key](event);
    });
  }

  /** @param {{place: number, lastPlace: number, says: string, isFirst: boolean, isLast: boolean}} shown */
  show({ place, lastPlace, says, isFirst, isLast }) {
    this.slider.max = String(lastPlace);
    this.slider.valueAsNumber = place;
    this.slider.setAttribute("aria-valuetext", says);
    byId("by-line").ariaPressed = String(this.byLine);
    byId("by-firing").ariaPressed = String(!this.byLine);
    for (const id of ["first", "back"]) byId(id).ariaDisabled = String(isFirst);
    for (const id of ["forward", "last"]) byId(id).ariaDisabled = String(isLast);
  }
}

/**
 * A field keeps its keys. A focused box that is too narrow keeps the arrows, to scroll with.
 * @param {KeyboardEvent} event
 */
function needsKey({ target, key }) {
  if (!(target instanceof Element)) return false;
  const box = target.closest(".figure, pre");
  const scrolls = key.startsWith("Arrow") && box?.matches(":focus-visible") && box.scrollWidth > box.clientWidth;
  return scrolls || target.matches("input:not(#slider, [type=checkbox]), textarea, select, [contenteditable]");
}
