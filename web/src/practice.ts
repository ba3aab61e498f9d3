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

  async open(ask: Ask): Promise<boolean> {
    return Boolean(await this.mark(ask, this.bench.sheet.entries, true));
  }

  private enter(entry: string): void {
    const [{ bench }, typed] = [this, field("next-line").value];
    const judge = async (ask: Ask): Promise<void> => {
      const turn = bench.isReady ? (await this.mark(ask, [...bench.sheet.entries, entry], false))?.turns.at(-1) : undefined;
      if (!turn) return;
      // A line that was not taken stays, to be mended. So does one that was typed meanwhile.
      if (["right", "shown"].includes(turn.kind) && field("next-line").value === typed) field("next-line").value = "";
      byId(byId("attempt").hidden ? "start-again" : "next-line").focus();
    };
    bench.whenReady(() => bench.engine.queue("move", judge));
  }

  private async mark(ask: Ask, entries: string[], isNew: boolean): Promise<Reply<"practise"> | undefined> {
    const { run } = this.bench;
    const reply = await ask("practise", { run, entries, anyOrder: field("any-order").checked, everyLine: field("every-line").checked });
    if (this.bench.run !== run) return;
    if ("error" in reply) return void this.bench.refuse(reply, isNew);
    this.bench.accept(run);
    if (!isNew) this.bench.change({ entries });
    show(reply, entries);
    return reply;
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
