// What the page asks of the engine, and what comes back. `src/playground/` is the other side.
import type { Bounds, Figure, Firing, State } from "../../src/view/page/viewer.js";

export interface TextFile {
  name: string;
  text: string;
}

/** The lines that a program was given. `null` ends its input. */
export type Input = (string | null)[];

/** Names one state of one run, or of two side by side. An empty strategy is the language's usual one. */
export interface Run {
  query: string;
  strategy: string;
  versus: string;
  seed: number;
  opensAll: boolean;
  input: Input;
  steps: number[];
  choices: [step: number, index: number][][];
}

export interface Example {
  name: string;
  about: string;
  file: string;
  text: string;
  strategy: string;
  query: string;
}

export interface Mark {
  from: number;
  to: number;
  severity: "error" | "warning";
  message: string;
}

export interface Side {
  heading: string;
  state: State;
  pieces: [text: string, isNext: boolean, choice: number | null][];
  figure: Figure;
  stage: Bounds[];
  fired: Firing | null;
  choices: { firing: Firing; shapes: number[] }[];
  /** The latest items of the derivation, as markup in which the engine has escaped all text. */
  lines: string[];
  hasAllLines: boolean;
  source: { name: string; parts: string[]; place: [from: number, to: number] } | null;
  output: string;
  /** The last step that is known, and whether the run ends there. */
  horizon: number;
  isSurveyed: boolean;
}

export interface Move {
  move: "stay" | "first" | "back" | "forward" | "last" | "slide" | "line" | "fire";
  byLine: boolean;
  side?: number;
  /** A step, or the index of a choice. */
  number?: number;
}

export interface Turn {
  kind: "hint" | "shown" | "right" | "wrong" | "unjudged";
  remarks: string[];
  /** Markup, as in `Side.lines`. */
  line?: string | null;
}

export interface Entered {
  isUnfinished?: boolean;
  asks?: boolean;
  /** Whether a new engine would need this entry. */
  hasChanged?: boolean;
  written?: TextFile[];
  example?: string;
  loaded?: string;
  strategy?: string;
  query?: string;
  seed?: number;
  /** The choices that `:step` or `:path` starts with. */
  path?: number[];
}

export interface Costs {
  plots: Figure[];
  samples: Figure[];
  legend: [name: string, summary: string][];
  table: string[][];
  notes: [lead: string, list: string[]][];
  messages: string;
}

/** For each request, its fields and its reply. */
export interface Protocol {
  examples: [object, { examples: Example[] }];
  decode: [{ name: string; bytes: number[] }, { text: string }];
  load: [
    { name: string; files: TextFile[] },
    { isLoaded: boolean; hasMain: boolean; report: string; marks: Mark[]; notes: string; reads: string[] },
  ];
  enter: [{ entry: string; strategy?: string; seed: number; input: Input; columns?: number }, Entered];
  complete: [{ line: string }, { before: string; words: string[] }];
  answer: [{ run: Run; patience?: number }, { outcome: "done" | "wrong" | "late" | "long" | "asks"; text: string }];
  step: [Move & { run: Run; width: number }, { run: Run; sides: Side[]; asks: boolean; usesSeed: boolean }];
  practise: [
    { run: Run; anyOrder: boolean; everyLine: boolean; entries: string[] },
    { task: string; query: string; turns: Turn[]; summary: string | null },
  ];
  measure: [{ run: Run; versus: string[]; grow: string; width: number }, Costs];
}

export type Fields<Name extends keyof Protocol> = Protocol[Name][0];
export type Reply<Name extends keyof Protocol> = Protocol[Name][1];

export interface Refusal {
  error: string;
  isStopped?: boolean;
}

export type TextKind = "answer" | "message" | "typed" | "progress";
export type Texts = [kind: TextKind, text: string][];

export type ToWorker = { module: WebAssembly.Module } | { request: string };
export type FromWorker = { texts: Texts } | { reply: string } | { trap: string };
