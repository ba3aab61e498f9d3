// The answer beneath the expression.
import { byId } from "../../src/view/page/viewer.js";
import { button, styled } from "./dom.ts";
import type { Workbench } from "./workbench.ts";

/** The milliseconds for an answer that nobody has asked for. */
const PATIENCE = 150;

export class Answer {
  constructor(private readonly bench: Workbench) {}

  clear(): void {
    byId("answer").replaceChildren();
  }

  /** Unless it `isWanted`, a long run is given up at once. */
  find(isWanted: boolean): void {
    const { bench } = this;
    bench.engine.queue("answer", async (ask) => {
      if (!bench.isReady) return;
      if (isWanted) this.show("", "");
      const reply = await ask("answer", { run: bench.run, patience: isWanted ? undefined : PATIENCE });
      if (!bench.isReady) return;
      const again = button(() => this.find(true), "Run to the end");
      if ("error" in reply) this.show(reply.isStopped ? "faint" : "wrong", reply.isStopped ? "Stopped before the answer." : reply.error, again);
      else if (reply.outcome === "late") this.show("faint", reply.text ? `${reply.text.slice(0, 200)}…` : "No answer yet.", again);
      else if (reply.outcome === "asks") this.show("faint", "It reads input.", button(() => bench.runAtPrompt(), "Run it at the prompt"));
      else this.show(reply.outcome, reply.outcome === "long" ? `${reply.text}…` : reply.text);
    });
  }

  private show(style: string, text: string, ...more: Node[]): void {
    byId("answer").replaceChildren(Object.assign(styled("pre", style, text), { tabIndex: text.includes("\n") ? 0 : -1 }), ...more);
  }
}
