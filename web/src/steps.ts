// The stepping view: one run or two, a state at a time.
import controls from "../../src/view/page/controls.html";
import section from "../../src/view/page/run.html";
import { type Bounds, Controls, RunView, byId, clamp, element } from "../../src/view/page/viewer.js";
import { button, field, onSubmit, styled } from "./dom.ts";
import type { Ask } from "./engine.ts";
import type { Move, Reply, Side } from "./protocol.ts";
import type { Workbench } from "./workbench.ts";

/** How many of the latest figures the picture makes room for. */
const REMEMBERED = 40;

/** One side, with the firings that a click can choose. */
class SideView extends RunView {
  private readonly choices = styled("div", "choices");
  private seen: Bounds[] = [];
  private lines: string[] = [];

  constructor(
    parent: HTMLElement,
    private readonly go: (move: "line" | "fire", number: number) => void,
  ) {
    parent.insertAdjacentHTML("beforeend", section.replace(/{{.*?}}/g, ""));
    super(parent.children[parent.children.length - 1]);
    this.part(".rule").before(this.choices);
    this.part(".derivation").addEventListener("click", ({ target }) => {
      const line = (target as Element).closest("li");
      if (line && getSelection()?.isCollapsed) go("line", Number(line.dataset.step));
    });
  }

  show(side: Side, fileName: string, tallest: number): void {
    const { state, source } = side;
    const total = side.isSurveyed ? ` of ${side.horizon.toLocaleString("en")}` : "";
    this.part("h2 span").textContent = side.heading;
    this.part(".place").textContent = `step ${state.step.toLocaleString("en")}${total}`;
    const pieces = side.pieces.map(([text, isNext]) => element(isNext ? "mark" : "i", text));
    this.showState(state, side.fired, pieces);
    this.seen = [...this.seen.slice(-REMEMBERED), side.figure.bounds];
    this.showFigure(side.figure, [...side.stage, ...this.seen], tallest);
    this.showChoices(side, pieces);
    this.showLines(side.lines);
    this.part(".derivation").classList.toggle("partial", !side.hasAllLines);
    this.showLine(this.part(".derivation").children.length - 1);
    this.part(".output").hidden = !side.output;
    this.showOutput(side.output);
    this.part(".source").hidden = !source || source.name === "<input>";
    this.part(".source").classList.toggle("in-editor", source?.name === fileName);
    if (source) this.showSource(source.name.replace("<library>/", "of the library: "), source.parts);
  }

  /** Most lines were there before the move, and need no new layout. Each names its step, so no two are alike. */
  private showLines(lines: string[]): void {
    const list = this.part(".derivation");
    const kept = this.lines.filter((line) => lines.includes(line));
    [...list.children].filter((_, index) => !kept.includes(this.lines[index])).forEach((item) => item.remove());
    lines.forEach((line, index) => {
      if (!kept.includes(line)) (list.children[index - 1] ?? list).insertAdjacentHTML(index ? "afterend" : "afterbegin", line.trim());
    });
    this.lines = lines;
  }

  /** A firing can be chosen in the figure, in the term and in a list, which is also for the keyboard. */
  private showChoices(side: Side, pieces: HTMLElement[]): void {
    const shapes = this.part(".figure svg").children;
    const buttons = side.choices.map(({ firing, shapes: own }, index) => {
      const choose = (): void => this.go("fire", index);
      const row = button(choose, element("b", firing.name), element("span", firing.says, " ", element("code", firing.bindings ?? "")));
      const places = [...own.map((shape) => shapes[shape]), ...pieces.filter((_, piece) => side.pieces[piece][2] === index)];
      // Alternatives of one call share its place, which then goes to the first.
      for (const place of places.filter((place) => !place.classList.contains("choice"))) {
        place.classList.add("choice");
        place.addEventListener("click", choose);
      }
      const point = (isPointed: boolean) => (): void => [row, ...places].forEach((part) => part.classList.toggle("pointed", isPointed));
      for (const part of [row, ...places]) {
        for (const type of ["mouseenter", "focus"]) part.addEventListener(type, point(true));
        for (const type of ["mouseleave", "blur"]) part.addEventListener(type, point(false));
      }
      return row;
    });
    const hadFocus = this.choices.contains(document.activeElement);
    this.choices.hidden = buttons.length === 0;
    this.choices.replaceChildren(element("h3", "Choose what fires", element("span", "here, or in the picture")), ...buttons);
    if (hadFocus) (buttons.at(0) ?? byId("forward")).focus({ preventScroll: true });
  }
}

export class Steps {
  readonly controls: Controls;
  usesSeed = false;
  private views: SideView[] = [];
  /** The move that stopped for a line of input. */
  private heldBack: Move | undefined;

  constructor(private readonly bench: Workbench) {
    byId("controls").insertAdjacentHTML("afterbegin", controls);
    this.controls = new Controls({
      move: (move, byLine) => bench.whenReady(() => this.move({ move, byLine })),
      slide: (number) => this.move({ move: "slide", number, byLine: this.controls.byLine }),
      changeUnit: () => this.redraw(),
    });
    byId("open-calls").addEventListener("click", () => {
      bench.run = { ...bench.run, opensAll: !bench.run.opensAll };
      this.redraw();
    });
    onSubmit("question", () => this.supply(field("line").value));
    byId("end-input").addEventListener("click", () => this.supply(null));
  }

  /** Shows the run anew. Says whether that worked. */
  async open(ask: Ask): Promise<boolean> {
    const { steps, choices } = this.bench.run;
    const stay: Move = { move: "stay", byLine: this.controls.byLine };
    if (await this.perform(ask, stay, true)) return true;
    // A link may name a step that takes too long to reach.
    if (this.bench.run.steps !== steps || !(steps.some(Boolean) || choices.length > 0)) return false;
    this.bench.run = { ...this.bench.run, steps: [], choices: [] };
    return this.perform(ask, stay, true);
  }

  redraw(): void {
    this.move({ move: "stay", byLine: this.controls.byLine });
  }

  /** A move that was made in the picture of an earlier run is dropped. */
  private move(move: Move): void {
    if (!this.bench.isReady) return;
    this.bench.engine.queue(move.move === "slide" ? "slide" : "move", async (ask) => void (this.bench.isReady && (await this.perform(ask, move))));
  }

  private supply(line: string | null): void {
    this.bench.run = { ...this.bench.run, input: [...this.bench.run.input, line] };
    field("line").value = "";
    byId("forward").focus({ preventScroll: true });
    if (this.heldBack) this.move(this.heldBack);
    this.bench.answer.find(false);
  }

  private async perform(ask: Ask, move: Move, isNew = false): Promise<boolean> {
    const { run } = this.bench;
    // Two sides share the width, unless it is a phone's.
    const room = byId("run").clientWidth / (run.versus && byId("run").clientWidth > 620 ? 2 : 1);
    const reply = await ask("step", { ...move, run, width: clamp(room - 40, 380, 700) });
    if (this.bench.run !== run) return false;
    if ("error" in reply) {
      this.bench.refuse(reply, isNew);
      return false;
    }
    this.bench.accept(reply.run);
    this.heldBack = reply.asks ? move : undefined;
    this.show(reply, isNew);
    return true;
  }

  private show({ run, sides, asks, usesSeed }: Reply<"step">, isNew: boolean): void {
    const { name } = this.bench.sheet;
    if (isNew || sides.length !== this.views.length) {
      byId("sides").replaceChildren();
      const go = (side: number) => (move: Move["move"], number: number) => this.move({ move, number, side, byLine: this.controls.byLine });
      this.views = sides.map((_, side) => new SideView(byId("sides"), go(side)));
    }
    this.usesSeed = usesSeed;
    this.views.forEach((view, index) => view.show(sides[index], name, Math.max(190, innerHeight * (sides.length > 1 ? 0.27 : 0.33))));
    this.bench.editor.showFiring(sides.map((side) => side.source).find((source) => source?.name === name)?.place);
    const place = Math.max(...run.steps);
    const lastPlace = Math.max(...sides.map((side) => side.horizon));
    this.controls.show({ place, lastPlace, says: `step ${place}`, isFirst: place === 0, isLast: sides.every((side) => side.state.end) });
    byId("open-calls").ariaPressed = String(run.opensAll);
    byId("question").hidden = !asks;
    if (asks) field("line").focus();
  }
}
