// What the prompt has shown.
import { byId } from "../../src/view/page/viewer.js";
import { styled } from "./dom.ts";
import type { Texts } from "./protocol.ts";

/** The most characters. */
const SHOWN = 60_000;

export class Log {
  private readonly box = byId("log");
  private waiting: [output: HTMLElement, text: HTMLElement][] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** Gives the place for the output of an entry. */
  begin(entry?: string): HTMLElement {
    // A command's tables and boxes must not wrap.
    const output = styled("div", entry?.startsWith(":") ? "laid-out" : "");
    this.box.append(entry === undefined ? output : styled("div", "exchange", styled("div", "entered", entry), output));
    this.paint();
    return output;
  }

  /** An endless output must leave the page time for Stop. So after each painting, texts wait thrice as long as that took. */
  write(output: HTMLElement, texts: Texts): void {
    for (const [kind, text] of texts) this.waiting.push([output, styled("span", kind, text.length > SHOWN ? `…${text.slice(-SHOWN)}` : text)]);
    if (this.timer === undefined) this.paint();
  }

  /** Shows what waits, now. */
  paint(): void {
    const start = performance.now();
    for (const [output, text] of this.waiting.splice(0)) output.append(text);
    this.trim();
    this.box.scrollTop = this.box.scrollHeight;
    const resume = (): void => {
      this.timer = undefined;
      if (this.waiting.length > 0) this.paint();
    };
    clearTimeout(this.timer);
    this.timer = setTimeout(resume, 3 * (performance.now() - start));
  }

  columns(): number {
    return Math.floor(this.box.clientWidth / (0.61 * parseFloat(getComputedStyle(this.box).fontSize))) - 4;
  }

  /** Drops the oldest exchanges, and then the oldest texts of the last one. */
  private trim(): void {
    const { box } = this;
    let excess = box.textContent.length - SHOWN;
    while (excess > 0) {
      const oldest = box.children.length > 1 ? box.firstElementChild : box.querySelector("span:not(:last-child)");
      if (!oldest || oldest.textContent.length > excess) break;
      excess -= oldest.textContent.length;
      oldest.parentElement?.classList.add("cut");
      oldest.remove();
    }
  }
}
