// Small makers of elements.
import { byId, element } from "../../src/view/page/viewer.js";
import type { TextFile } from "./protocol.ts";

export const field = (id: string): HTMLInputElement => byId(id) as HTMLInputElement;

export function styled(name: string, className: string, ...children: (Node | string)[]): HTMLElement {
  return Object.assign(element(name, ...children), { className });
}

export function button(onclick: () => void, ...children: (Node | string)[]): HTMLElement {
  return Object.assign(element("button", ...children), { type: "button", onclick });
}

/** What stands between backticks is code. */
export function sentence(text: string): (Node | string)[] {
  return text.split("`").map((piece, index) => (index % 2 ? element("code", piece) : piece));
}

/** Shows a text in a box that is hidden without one. */
export function say(id: string, text: string): void {
  byId(id).textContent = text;
  byId(id).hidden = !text;
}

export function download({ name, text }: TextFile): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(element("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function onSubmit(id: string, act: () => void): void {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    act();
  });
}

/** Acts once the calls of `later` have paused. `now` ends the pause, if there is one. */
export function afterPause(milliseconds: number, act: () => void): Record<"later" | "now" | "cancel", () => void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const cancel = (): void => (timer = void clearTimeout(timer));
  const now = (): void => (timer === undefined ? undefined : (cancel(), act()));
  return { later: () => (cancel(), void (timer = setTimeout(now, milliseconds))), now, cancel };
}

export const drawSeed = (): number => Math.floor(Math.random() * 1_000_000);
