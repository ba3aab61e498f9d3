// A run as the part of an address after `#`.
import type { Run, TextFile } from "./protocol.ts";

export const ENDINGS = { haskell: ".hs", ccfl: ".ccfl", lmntal: ".lmn" } as const;
export type Language = keyof typeof ENDINGS;

export const VIEWS = ["steps", "practice", "costs"] as const;
export type View = (typeof VIEWS)[number];

export interface Link {
  code: string;
  language: Language;
  /** It stands in for the code and the language. */
  example: string;
  /** The modules and strategy files that the run needs. */
  attached: TextFile[];
  view: View;
  byFiring: boolean;
  run: Partial<Run>;
}

/** The most bytes of a compressed link, unpacked. */
const MOST_BYTES = 4_000_000;

function oneOf<Word extends string>(name: string, value: string, words: readonly Word[]): Word {
  const word = words.find((word) => word === value.toLowerCase());
  if (!word) throw new Error(`its ${name} is “${value.slice(0, 40)}”, and not one of ${words.join(", ")}`);
  return word;
}

function whole(name: string, text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new Error(`its ${name} is “${text.slice(0, 40)}”, and not a whole number`);
  return Number(text);
}

/** At the first `separator` only. */
function split(text: string, separator: string): [string, string] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
}

// Not `URLSearchParams`, which reads the `+` of `1+2` as a space.
function fields(fragment: string): [name: string, value: string][] {
  try {
    const pairs = fragment.split("&").map((field) => split(field, "="));
    return pairs.map(([name, value]) => [name, decodeURIComponent(value)]);
  } catch {
    throw new Error("a % in it starts no character, so it may have been cut short");
  }
}

/** `undefined` if the fragment names no run. Throws the reason if it is broken. */
export async function readLink(fragment: string): Promise<Link | undefined> {
  const packed = fields(fragment).find(([name]) => name === "z");
  const all = [...(packed ? fields(await unpack(packed[1])) : []), ...fields(fragment)];
  const named = new Map(all);
  const each = (wanted: string): string[] => all.filter(([name]) => name === wanted).map(([, value]) => value);
  if (!["code", "query", "example"].some((name) => named.has(name))) {
    if (fragment) throw new Error("it has no code, query or example");
    return undefined;
  }
  const choice = (text: string): [number, number] => [whole("choice", split(text, ".")[0]), whole("choice", split(text, ".")[1])];
  const seed = named.get("seed");
  const run: Partial<Run> = {
    query: named.get("query"),
    strategy: named.get("strategy"),
    versus: named.get("versus"),
    seed: seed ? whole("seed", seed) : undefined,
    opensAll: named.get("calls") === "open",
    input: [...each("input"), ...(named.has("eof") ? [null] : [])],
    steps: (named.get("step") || "0").split(",").map((step) => whole("step", step)),
    choices: each("choices").map((side) => side.split(",").filter(Boolean).map(choice)),
  };
  return {
    code: named.get("code") ?? "",
    language: oneOf("language", named.get("language") || "haskell", Object.keys(ENDINGS) as Language[]),
    example: named.get("example") ?? "",
    attached: each("file").map((file) => split(file, ":")).map(([name, text]) => ({ name, text })),
    view: oneOf("view", named.get("view") || "steps", VIEWS),
    byFiring: named.get("by") === "firing",
    run: Object.fromEntries(Object.entries(run).filter(([, value]) => value !== undefined)),
  };
}

/** Compressed, if that is shorter. */
export async function writeLink({ code, language, attached, view, byFiring, run }: Omit<Link, "example">): Promise<string> {
  const hasChoices = run.choices?.some((side) => side.length > 0);
  const all: [string, string | false | undefined][] = [
    ["code", code],
    ["query", run.query || false],
    ["strategy", language !== "lmntal" && run.strategy],
    ["language", language !== "haskell" && language],
    ["versus", run.versus || false],
    ["step", run.steps?.some(Boolean) && run.steps.join(",")],
    ["view", view !== "steps" && view],
    ["by", byFiring && "firing"],
    ["calls", run.opensAll && "open"],
    ["seed", run.seed?.toString()],
    ...(hasChoices ? (run.choices ?? []) : []).map((side): [string, string] => ["choices", side.map((choice) => choice.join(".")).join(",")]),
    ...(run.input ?? []).map((line): [string, string] => (line === null ? ["eof", ""] : ["input", line])),
    ...attached.map(({ name, text }): [string, string] => ["file", `${name}:${text}`]),
  ];
  // Mail and Markdown end a link at a bracket, or drop a last full stop.
  const encoded = (text: string): string =>
    encodeURIComponent(text.toWellFormed()).replace(/[()'*!]|\.$/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
  const plain = all.flatMap(([name, value]) => (typeof value === "string" ? `${name}=${encoded(value)}` : [])).join("&");
  const packed = `z=${await pack(plain)}`;
  return packed.length < plain.length ? packed : plain;
}

// `deflate` has a checksum, so a link that was cut or changed is noticed.
async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpack(packed: string): Promise<string> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  try {
    const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
    for (let next; length <= MOST_BYTES && !(next = await reader.read()).done; length += next.value.length) chunks.push(next.value);
  } catch {
    throw new Error("it cannot be unpacked, so it may have been cut short");
  }
  if (length > MOST_BYTES) throw new Error("it holds more than 4 MB");
  return new Blob(chunks).text();
}
