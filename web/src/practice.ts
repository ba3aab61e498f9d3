// The practice view: the user writes each line, and the engine marks it.
import { byId, element } from "../../src/view/page/viewer.js";
import { field, onSubmit, sentence, styled } from "./dom.ts";
import type { Ask } from "./engine.ts";
import type { Reply, Turn } from "./protocol.ts";
import type { Workbench } from "./workbench.ts";

const SIGNS: Partial<Record<Turn["kind"], string>> = { right: "✓", wrong: "✗", unjudged: "not judged" };

export class Practice {
  constructor(private readonly bench: Workbench) {
    onSubmit("attempt", () => field("next-line").value.trim() && this.enter(field("next-line").value));
    byId("hint").addEventListener("click", () => this.enter("?"));
    byId("give-up").addEventListener("click", () => this.enter(""));
    byId("start-again").addEventListener("click", () => {
      bench.change({ entries: [] });
      bench.refresh();
    });
    for (const id of ["any-order", "every-line"]) byId(id).addEventListener("change", () => bench.refresh());
  }

  open(ask: Ask): Promise<boolean> {
    return this.mark(ask, this.bench.sheet.entries, true);
  }

  private enter(entry: string): void {
    this.bench.engine.queue("move", async (ask) => {
      if (!this.bench.isReady || !(await this.mark(ask, [...this.bench.sheet.entries, entry], false))) return;
      const next = byId("attempt").hidden ? byId("start-again") : field("next-line");
      next.focus();
    });
  }

  private async mark(ask: Ask, entries: string[], isNew: boolean): Promise<boolean> {
    const { run } = this.bench;
    const reply = await ask("practise", { run, entries, anyOrder: field("any-order").checked, everyLine: field("every-line").checked });
    if (this.bench.run !== run) return false;
    if ("error" in reply) {
      this.bench.refuse(reply, isNew);
      return false;
    }
    this.bench.accept(run);
    if (!isNew) this.bench.change({ entries });
    // A line that was not taken stays, to be mended.
    if (isNew || ["right", "shown"].includes(reply.turns[entries.length - 1].kind)) field("next-line").value = "";
    show(reply, entries);
    return true;
  }
}

function show({ task, query, turns, summary }: Reply<"practise">, entries: string[]): void {
  const list = byId("turns");
  byId("task").replaceChildren(...sentence(task));
  list.replaceChildren(element("li", styled("p", "term", query)));
  turns.forEach(({ kind, remarks, line }, index) => {
    if (line) list.insertAdjacentHTML("beforeend", line);
    else list.append(element("li", entries[index] && styled("p", "typed", "= ", entries[index], styled("b", "sign", SIGNS[kind] ?? ""))));
    const item = list.children[list.children.length - 1];
    item.className = kind;
    item.append(...remarks.map((remark) => styled("div", "remark", ...sentence(remark))));
  });
  list.scrollTop = list.scrollHeight;
  byId("attempt").hidden = summary !== null;
  byId("summary").textContent = summary;
}
