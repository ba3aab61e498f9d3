// The costs view: the plots and the table of `profile`.
import { byId, drawn, element } from "../../src/view/page/viewer.js";
import { field, onSubmit, sentence, styled } from "./dom.ts";
import type { Ask } from "./engine.ts";
import type { Costs as Report } from "./protocol.ts";
import type { Workbench } from "./workbench.ts";

export class Costs {
  constructor(private readonly bench: Workbench) {
    onSubmit("sizes", () => bench.refresh());
  }

  async open(ask: Ask): Promise<boolean> {
    const { run } = this.bench;
    const [grow, room] = [field("grow").value.trim(), byId("run").clientWidth - 40];
    // A growth has two plots, which stand side by side if they can.
    const width = grow && room > 640 ? room / 2 : room / (room > 640 ? 1.15 : 1);
    const reply = await ask("measure", { run, versus: run.versus ? [run.versus] : [], grow, width });
    if (this.bench.run !== run) return false;
    if ("error" in reply) {
      this.bench.refuse(reply, true);
      return false;
    }
    this.bench.accept(run);
    show(reply);
    return !grow;
  }
}

function show({ plots, samples, legend, table, notes, messages }: Report): void {
  const row = (cells: string[], index: number): HTMLElement => element("tr", ...cells.map((cell) => element(index ? "td" : "th", cell)));
  const items = (list: string[]): HTMLElement[] => list.map((item) => element("li", ...sentence(item)));
  const plotted = plots.map((plot) => Object.assign(drawn(plot), { role: "img", ariaLabel: "A plot of the costs" }));
  byId("report").replaceChildren(
    styled("div", "plots", ...plotted),
    ...legend.map(([name, summary], pen) => styled("p", "legend", drawn(samples[pen]), element("span", element("b", name), " ", summary))),
    styled(
      "div",
      "findings",
      element("table", ...table.map(row)),
      element("div", ...notes.flatMap(([lead, list]) => [element("p", ...sentence(lead)), element("ul", ...items(list))])),
    ),
    messages && element("pre", messages),
  );
}
