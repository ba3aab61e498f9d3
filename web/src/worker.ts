// Runs the engine, off the page's thread.
import start, { Engine } from "../target/bound/engine.js";
import type { FromWorker, TextKind, Texts, ToWorker } from "./protocol.ts";

/** Milliseconds between two batches of output, and the most characters in one. An endless output must not flood the page. */
const PAUSE = 40;
const MOST = 60_000;

const post = (message: FromWorker): void => postMessage(message);

let engine: Promise<Engine>;
let panic = "";
let batch: Texts = [];
let lastSent = 0;

function flush(): void {
  let room = MOST;
  const kept = batch.reverse().filter(([, text]) => (room -= text.length) + text.length > 0);
  const texts: Texts = kept.reverse().map(([kind, text]) => [kind, text.slice(-MOST)]);
  if (room < 0) texts.unshift(["message", "\n…\n"]);
  if (texts.length > 0) post({ texts });
  [batch, lastSent] = [[], performance.now()];
}

// The engine reads the clock all through a run, so output never waits long.
function now(): number {
  const time = performance.now();
  if (batch.length > 0 && time > lastSent + PAUSE) flush();
  return time;
}

function show(kind: TextKind | "panic", text: string): void {
  const last = batch.at(-1);
  if (kind === "panic") panic = text;
  else if (last?.[0] === kind && kind !== "progress") last[1] += text;
  else if (text) batch.push([kind, text]);
}

function cause(error: unknown): string {
  // Firefox calls an overflow of the stack an `InternalError`. One of the engine's own stack is a bad address.
  const isDeep = error instanceof Error && /call stack|recursion|out of bounds/i.test(error.message);
  if (isDeep) return "This is nested too deeply for a browser; the ccfl command has no such limit.";
  const isFull = panic ? /capacity overflow|alloc/.test(panic) : error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
  return isFull ? "The memory is full." : `The engine has failed, which is a fault of ccfl: ${panic || String(error)}`;
}

async function answer(request: string): Promise<void> {
  try {
    const reply = (await engine).ask(request);
    flush();
    post({ reply });
  } catch (error) {
    flush();
    post({ trap: cause(error) });
  }
}

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) engine = start({ module_or_path: data.module }).then(() => new Engine({ now, show }));
  else void answer(data.request);
};
