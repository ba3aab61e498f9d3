// The page's side of the engine: one task at a time, and a new worker after a stop or a trap.
//
// A running worker hears no message, and a static server gives no shared memory. So to stop is to end the worker.
// Its successor is brought up to date from a journal.
import { XzReadableStream } from "xz-decompress";
import type { Fields, FromWorker, Protocol, Refusal, Reply, Texts, ToWorker } from "./protocol.ts";

export type Ask = <Name extends keyof Protocol>(
  name: Name,
  fields: Fields<Name>,
  onTexts?: (texts: Texts) => void,
) => Promise<Reply<Name> | Refusal>;

type Kind = "load" | "entry" | "run" | "move" | "slide" | "answer" | "other";

/** The tasks that end a task of each kind, if it keeps them waiting. */
const YIELDS_TO: Partial<Record<Kind, Kind[]>> = {
  answer: ["load", "entry", "run", "move", "slide", "answer", "other"],
  run: ["load", "entry", "run"],
  move: ["load", "entry", "run"],
  slide: ["load", "entry", "run", "slide"],
};
/** Of these kinds, only the latest task need wait. */
const LATEST_ONLY: Kind[] = ["load", "run", "slide", "answer"];
/** The milliseconds after which a request counts as long. */
const LONG = 300;

interface Task {
  kind: Kind;
  work: (ask: Ask) => Promise<void>;
}

interface Pending {
  settle: (reply: object) => void;
  onTexts?: (texts: Texts) => void;
  isLong: boolean;
}

export class Engine {
  private readonly module = compile();
  private worker: Promise<Worker> | undefined;
  private tasks: Task[] = [];
  private running: Task | undefined;
  private pending: Pending | undefined;
  /** What made the session as it is. A `passing` entry is there for `it`, until the next one. */
  private journal: { request: string; role: "load" | "lasting" | "passing" }[] = [];
  private replayed = 0;

  /** `showProgress` gets a remark while a request takes long, and `undefined` after it. */
  constructor(private readonly showProgress: (remark: string | undefined) => void) {
    this.worker = this.start();
    this.worker.catch(() => undefined);
  }

  queue(kind: Kind, work: Task["work"]): void {
    this.tasks = this.tasks.filter((task) => task.kind !== kind || !LATEST_ONLY.includes(kind));
    this.tasks.push({ kind, work });
    this.giveWay();
    if (!this.running) void this.work();
  }

  /** Ends the running request, and the moves that wait for it. */
  stop(): void {
    if (!this.pending) return;
    this.tasks = this.tasks.filter((task) => !["move", "slide"].includes(task.kind));
    this.end({ error: "Stopped.", isStopped: true });
  }

  private giveWay(): void {
    const stronger = (this.running && YIELDS_TO[this.running.kind]) ?? [];
    if (!this.pending?.isLong || !this.tasks.some((task) => stronger.includes(task.kind))) return;
    if (this.running?.kind !== "answer") this.tasks = this.tasks.filter((task) => task.kind !== "move");
    this.end({ error: "Stopped.", isStopped: true });
  }

  private async work(): Promise<void> {
    while ((this.running = this.tasks.shift())) await this.running.work(this.ask).catch(reportError);
  }

  private async start(): Promise<Worker> {
    const worker = new Worker("worker.js");
    worker.onerror = () => this.end({ error: "The engine could not be started: worker.js did not load." });
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if ("reply" in data) this.pending?.settle(JSON.parse(data.reply) as object);
      else if ("trap" in data) this.end({ error: `${data.trap} A new engine has taken over, and nothing is lost.` });
      else this.hear(data.texts);
    };
    worker.postMessage({ module: await this.module } satisfies ToWorker);
    return worker;
  }

  private hear(texts: Texts): void {
    const progress = texts.findLast(([kind]) => kind === "progress");
    if (progress && this.pending) this.showProgress(progress[1]);
    this.pending?.onTexts?.(texts.filter(([kind]) => kind !== "progress"));
  }

  private end(refusal: Refusal): void {
    void this.worker?.then((worker) => {
      worker.onmessage = null;
      worker.terminate();
    });
    [this.worker, this.replayed] = [undefined, 0];
    this.pending?.settle(refusal);
  }

  private async send(request: string, onTexts?: Pending["onTexts"]): Promise<object> {
    const worker = await (this.worker ??= this.start());
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        if (this.pending) this.pending.isLong = true;
        this.showProgress("");
        this.giveWay();
      }, LONG);
      const settle = (reply: object): void => {
        clearTimeout(timer);
        this.pending = undefined;
        this.showProgress(undefined);
        resolve(reply);
      };
      this.pending = { settle, onTexts, isLong: false };
      worker.postMessage({ request } satisfies ToWorker);
    });
  }

  /** Gives the refusal that kept a new worker from catching up, if any. */
  private async catchUp(): Promise<object | undefined> {
    while (this.replayed < this.journal.length) {
      const index = this.replayed++;
      const reply = await this.send(this.journal[index].request);
      if (this.worker) continue;
      // What traps now would trap every successor.
      if (!("isStopped" in reply)) this.journal.splice(index, 1);
      return reply;
    }
  }

  private note(name: keyof Protocol, request: string, reply: object, isLong: boolean): void {
    const { isLoaded, hasChanged } = reply as Partial<Reply<"load"> & Reply<"enter">>;
    const role = name === "load" ? isLoaded && "load" : hasChanged ? "lasting" : hasChanged === false && !isLong && "passing";
    if (!role) return;
    if (role !== "lasting" && this.journal.at(-1)?.role === "passing") this.journal.pop();
    if (role === "load" && this.journal.at(-1)?.role === "load") this.journal.pop();
    this.replayed = this.journal.push({ request, role });
  }

  private readonly ask: Ask = async (name, fields, onTexts) => {
    try {
      const [refusal, request, start] = [await this.catchUp(), JSON.stringify({ do: name, ...fields }), performance.now()];
      const reply = refusal ?? (await this.send(request, onTexts));
      this.note(name, request, reply, performance.now() - start > LONG);
      return reply;
    } catch (error) {
      return { error: `The engine could not be started. This page has to come from a web server, with all its files. ${String(error)}` };
    }
  };
}

async function compile(): Promise<WebAssembly.Module> {
  const { ok, body, status, statusText } = await fetch("engine.wasm.xz");
  if (!ok || !body) throw new Error(`engine.wasm.xz: ${status} ${statusText}`);
  return WebAssembly.compileStreaming(new Response(new XzReadableStream(body), { headers: { "Content-Type": "application/wasm" } }));
}
