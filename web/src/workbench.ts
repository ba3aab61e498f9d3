// The open file and its run. Whatever changes one of them comes here, and the views follow.
import { byId, element } from "../../src/view/page/viewer.js";
import { Answer } from "./answer.ts";
import { Costs } from "./costs.ts";
import { afterPause, drawSeed, field, onSubmit, say } from "./dom.ts";
import { Editor } from "./editor.ts";
import type { Engine } from "./engine.ts";
import { VIEWS, type View } from "./link.ts";
import { Practice } from "./practice.ts";
import type { Refusal, Run } from "./protocol.ts";
import { type Sheet, type Shelf, languageOf, store } from "./shelf.ts";
import { Steps } from "./steps.ts";

const STRATEGIES = new Map([["value", "by value"], ["outermost", "by name"], ["need", "by need"], ["none", "none"]]);

interface Listeners {
  /** The user has changed the file or its run, so the address no longer names it. */
  onChange: () => void;
  note: (text: string) => void;
  enter: (entry: string) => void;
}

export class Workbench {
  readonly editor: Editor;
  readonly answer = new Answer(this);
  readonly views = { steps: new Steps(this), practice: new Practice(this), costs: new Costs(this) };
  sheet!: Sheet;
  run!: Run;
  view: View = "steps";
  /** Whether the view shows the present run. */
  isReady = false;
  /** What the user has done while the view was about to show it. */
  private early: (() => void)[] = [];
  /** The other files that the program was loaded from. */
  reads: string[] = [];
  private isLoaded = false;
  /** Whether the user has asked for the answer, so that it may take long. */
  private wantsAnswer = false;
  private readonly loading = afterPause(250, () => this.load());
  private readonly asking = afterPause(500, () => this.refresh());

  constructor(
    readonly engine: Engine,
    private readonly shelf: Shelf,
    private readonly listeners: Listeners,
  ) {
    const edit = (text: string): void => {
      this.change({ text, entries: [] });
      this.restart();
      this.loading.later();
    };
    const run = (): void => {
      this.restart({ seed: drawSeed() });
      this.wantsAnswer = true;
      this.refresh();
      this.focusView();
    };
    this.editor = new Editor(byId("editor"), edit, run);
    // What the user does next must not meet the program from before the last key.
    byId("editor").addEventListener("focusout", this.loading.now);
    field("query").addEventListener("input", () => {
      this.change({ query: field("query").value, entries: [] });
      this.restart();
      this.asking.later();
    });
    onSubmit("asking", run);
    byId("versus").addEventListener("change", () => this.choose({ versus: field("versus").value }));
    for (const view of VIEWS) byId(`show-${view}`).addEventListener("click", () => (this.showView(view), this.refresh()));
  }

  /** Opens a file at the start of its run, or where `run` says. */
  open(sheet: Sheet, run: Partial<Run> = {}, wantsAnswer = false): void {
    this.sheet = sheet;
    sheet.text = this.editor.open(sheet.text, languageOf(sheet.name));
    if (sheet.isKept) store("latest", sheet.id);
    this.restart({ seed: drawSeed(), opensAll: false, ...run });
    this.wantsAnswer = wantsAnswer;
    this.load();
  }

  /** Notes what the user has typed, and keeps it at once. */
  change(fields: Partial<Sheet>): void {
    Object.assign(this.sheet, fields);
    this.wantsAnswer = false;
    say("unkept", this.shelf.keep(this.sheet) ? "" : "This browser cannot keep the file, so download it from the File menu before you leave.");
    this.listeners.onChange();
  }

  /** Takes another query or strategy. That alone is no reason to keep an example. */
  choose(fields: Partial<Sheet>, run: Partial<Run> = {}): void {
    if (this.sheet.isKept) this.change({ ...fields, entries: [] });
    else Object.assign(this.sheet, fields);
    this.wantsAnswer = false;
    this.restart(run);
    this.refresh();
  }

  showView(view: View): void {
    this.view = byId("run").dataset.view = view;
    for (const other of VIEWS) [byId(`show-${other}`).ariaPressed, byId(other).hidden] = [String(other === view), other !== view];
    this.editor.showFiring();
  }

  runAtPrompt(): void {
    this.listeners.enter(this.run.query || ":eval");
  }

  /** Acts on the present run: at once, or when the view shows it. */
  whenReady(act: () => void): void {
    if (this.isReady) return act();
    this.early.push(act);
    this.loading.now();
    this.asking.now();
  }

  /** A view has shown this run. */
  accept(run: Run): void {
    [this.run, this.isReady, byId("run").ariaBusy] = [run, true, "false"];
    for (const act of this.early.splice(0)) act();
    say("trouble", "");
    byId("run").classList.remove("stale");
    this.showChoice();
  }

  /** If the view `isStale`, it is still showing an earlier run. */
  refuse({ error }: Refusal, isStale: boolean): void {
    say("trouble", error);
    if (!isStale) return;
    [this.isReady, this.early, byId("run").ariaBusy] = [false, [], "false"];
    this.answer.clear();
    byId("run").classList.add("stale");
  }

  refresh(): void {
    this.asking.cancel();
    this.engine.queue("run", async (ask) => {
      if (!this.isLoaded) return this.refuse({ error: "The program has an error. The run goes on once that is mended." }, true);
      const lacksQuery = !this.run.query.trim() && languageOf(this.sheet.name) !== "lmntal";
      if (lacksQuery) return this.refuse({ error: "Type an expression above, to step through it." }, true);
      this.answer.clear();
      if ((await this.views[this.view].open(ask)) && this.view === "steps") this.answer.find(this.wantsAnswer);
    });
  }

  private load(): void {
    this.loading.cancel();
    this.engine.queue("load", async (ask) => {
      const { sheet, sheet: { name, text } } = this;
      const reply = await ask("load", { name, files: this.shelf.filesFor(sheet) });
      if (sheet !== this.sheet || text !== sheet.text) return;
      const isRefused = "error" in reply;
      this.isLoaded = !isRefused && reply.isLoaded;
      this.editor.showProblems(isRefused ? [] : reply.marks);
      say("problems", isRefused ? reply.error : reply.report);
      byId("problems").classList.toggle("wrong", !this.isLoaded);
      if (isRefused) return this.refuse({ error: "The program is not loaded." }, true);
      this.reads = reply.reads;
      this.listeners.note(reply.notes);
      if (reply.hasMain && !sheet.query && document.activeElement !== field("query")) {
        sheet.query = field("query").value = "main";
        this.run = { ...this.run, query: "main" };
      }
      this.refresh();
    });
  }

  private restart(run: Partial<Run> = {}): void {
    const { query, strategy, versus, name } = this.sheet;
    const isLmntal = languageOf(name) === "lmntal";
    this.run = { ...this.run, query: isLmntal ? "" : query, strategy, versus, input: [], steps: [], choices: [], ...run };
    [this.isReady, this.early, byId("run").ariaBusy] = [false, [], "true"];
    byId("run").classList.toggle("lmntal", isLmntal);
    if (field("query").value !== query) field("query").value = query;
    this.showChoice();
  }

  private focusView(): void {
    byId({ steps: "forward", practice: "next-line", costs: "grow" }[this.view]).focus();
  }

  /** A strategy file is offered while it is in use. */
  private showChoice(): void {
    const { versus } = this.run;
    const strategy = this.run.strategy || (languageOf(this.sheet.name) === "haskell" ? "need" : "value");
    const names = [...new Set([...STRATEGIES.keys(), strategy, versus])].filter(Boolean);
    const [buttons, menu] = [byId("strategies"), byId("versus")];
    if (buttons.dataset.names !== names.join()) {
      const label = (name: string): string => STRATEGIES.get(name) ?? name;
      const choose = (name: string) => (): void => this.choose({ strategy: name });
      buttons.dataset.names = names.join();
      buttons.replaceChildren(...names.map((name) => Object.assign(element("button", label(name)), { value: name, onclick: choose(name) })));
      menu.replaceChildren(new Option("alone", ""), ...names.map((name) => new Option(`vs ${label(name).replace(/^by /, "")}`, name)));
    }
    for (const button of buttons.querySelectorAll("button")) button.ariaPressed = String(button.value === strategy);
    field("versus").value = versus;
  }
}
