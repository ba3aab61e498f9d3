// The prompt: the REPL's session, with its history and completion.
import { byId } from "../../src/view/page/viewer.js";
import { button, download, drawSeed } from "./dom.ts";
import type { Engine } from "./engine.ts";
import { Log } from "./log.ts";
import type { Entered, Input } from "./protocol.ts";
import { recall, store } from "./shelf.ts";

/** The most entries that the history keeps. */
const REMEMBERED = 200;

/** An entry on its way. It is sent again with each line that its program reads. */
interface Exchange {
  entry: string;
  seed: number;
  input: Input;
  output: HTMLElement;
}

function storedHistory(): string[] {
  try {
    return (JSON.parse(recall("history") ?? "[]") as unknown[]).map(String);
  } catch {
    return [];
  }
}

export class Prompt {
  private readonly log = new Log();
  private readonly field = byId("entry") as HTMLTextAreaElement;
  private history = storedHistory();
  /** How far back in the history the field is, and what it held before. */
  private back = 0;
  private draft = "";
  private reading: Exchange | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly strategy: () => string,
    private readonly follow: (entered: Entered) => void,
  ) {
    this.put(recall("draft") ?? "");
    this.field.addEventListener("input", () => this.put(this.field.value));
    this.field.addEventListener("keydown", (event) => !event.isComposing && this.press(event) && event.preventDefault());
    byId("end-reading").addEventListener("click", () => this.supply(null));
  }

  /** A message that belongs to no entry. */
  note(text: string): void {
    if (text) this.log.write(this.log.begin(), [["message", text]]);
  }

  enter(entry: string): void {
    this.read(undefined);
    const output = this.log.begin(entry.trimEnd());
    this.field.focus();
    this.send({ entry, seed: drawSeed(), input: [], output });
  }

  private put(text: string): void {
    if (this.field.value !== text) this.field.value = text;
    this.field.rows = Math.min(6, text.split("\n", 6).length);
    store("draft", text || null);
  }

  /** Says whether the key was used. */
  private press({ key, ctrlKey, shiftKey }: KeyboardEvent): boolean {
    const { value, selectionStart, selectionEnd } = this.field;
    if (key === "Enter" && !shiftKey) this.submit(value);
    else if (key === "c" && ctrlKey && selectionStart === selectionEnd) this.interrupt();
    else if (key === "d" && ctrlKey && this.reading) this.supply(null);
    else if (key === "ArrowUp" && !value.slice(0, selectionStart).includes("\n")) this.browse(1);
    else if (key === "ArrowDown" && !value.slice(selectionEnd).includes("\n")) this.browse(-1);
    // Tab leaves the field, as everywhere, unless it follows a word.
    else if (key === "Tab" && !shiftKey && !this.reading && selectionEnd === value.length && /\S$/.test(value)) this.complete(value);
    else return false;
    return true;
  }

  private submit(text: string): void {
    this.put("");
    this.back = 0;
    if (this.reading) this.supply(text);
    else if (text.trim()) this.enter(text);
  }

  private interrupt(): void {
    if (this.reading) this.log.write(this.reading.output, [["message", "Stopped.\n"]]);
    this.read(undefined);
    this.engine.stop();
  }

  private read(exchange: Exchange | undefined): void {
    this.reading = exchange;
    byId("sign").textContent = exchange ? "input>" : "ccfl>";
    byId("end-reading").hidden = !exchange;
  }

  private supply(line: string | null): void {
    const exchange = this.reading;
    this.read(undefined);
    this.field.focus();
    if (exchange) this.send({ ...exchange, input: [...exchange.input, ...(line?.split("\n") ?? [null])] });
  }

  private send(exchange: Exchange): void {
    const { entry, seed, input, output } = exchange;
    this.engine.queue("entry", async (ask) => {
      output.replaceChildren();
      const fields = { entry, seed, input, strategy: this.strategy(), columns: this.log.columns() };
      const reply = await ask("enter", fields, (texts) => this.log.write(output, texts));
      this.log.paint();
      if (!("error" in reply) && reply.isUnfinished) {
        output.parentElement?.remove();
        return this.put(`${entry}\n${this.field.value}`);
      }
      if (input.length === 0) this.remember(entry.trimEnd());
      if ("error" in reply) return this.log.write(output, [["message", `${/[^\n]$/.test(output.textContent) ? "\n" : ""}${reply.error}\n`]]);
      if (reply.asks) return this.read(exchange);
      output.append(...(reply.written ?? []).map((file) => button(() => download(file), `Download ${file.name}`)));
      this.log.paint();
      this.follow(reply);
    });
  }

  private remember(entry: string): void {
    this.history = [...this.history.filter((earlier) => earlier !== entry), entry].slice(-REMEMBERED);
    store("history", JSON.stringify(this.history.filter((entry) => entry.length < 10_000)));
  }

  private browse(entries: number): void {
    if (this.back === 0) this.draft = this.field.value;
    this.back = Math.max(0, Math.min(this.history.length, this.back + entries));
    this.put(this.back === 0 ? this.draft : this.history[this.history.length - this.back]);
  }

  private complete(line: string): void {
    this.engine.queue("other", async (ask) => {
      const reply = await ask("complete", { line });
      if ("error" in reply || this.field.value !== line || reply.words.length === 0) return;
      // They are sorted, so what the first and the last share, all do.
      const [first, last] = [reply.words[0], reply.words[reply.words.length - 1]];
      let shared = 0;
      while (shared < first.length && first[shared] === last[shared]) shared++;
      const completed = reply.before + first.slice(0, shared);
      if (completed !== line) this.put(completed);
      else if (first !== last) this.note(`${reply.words.slice(0, 60).join("  ")}\n`);
      else this.put(`${line} `);
    });
  }
}
