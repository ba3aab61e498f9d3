// The WebAssembly build gives what the native binary gives. `CCFL` may name that binary.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import type { Fields, Protocol, Reply, Run } from "../src/protocol.ts";
import { Engine, initSync } from "../target/bound/engine.js";

const SESSIONS = "../sessions";
const NATIVE = process.env.CCFL ?? "../target/debug/ccfl";
const START: Run = { query: "", strategy: "", versus: "", seed: 5, opensAll: false, input: [], steps: [], choices: [] };

initSync({ module: readFileSync("target/bound/engine_bg.wasm") });

const files = readdirSync(SESSIONS).map((name) => ({ name, text: readFileSync(`${SESSIONS}/${name}`, "utf8") }));

class Session {
  shown = "";
  private readonly engine = new Engine({ now: () => performance.now(), show: (kind, text) => (this.shown += kind === "progress" ? "" : text) });

  ask<Name extends keyof Protocol>(name: Name, fields: Fields<Name>): Reply<Name> {
    const reply = JSON.parse(this.engine.ask(JSON.stringify({ do: name, ...fields }))) as Reply<Name>;
    assert.ok(!("error" in reply), JSON.stringify(reply));
    return reply;
  }

  endOf(run: Run, path: number[]): string {
    const choices = [path.map((index, step): [number, number] => [step, index])];
    const { sides } = this.ask("step", { run: { ...run, choices, steps: [path.length] }, move: "stay", byLine: false, width: 600 });
    return sides[0].pieces.map(([text]) => text).join("");
  }
}

function native(...words: string[]): string {
  const { stdout, error } = spawnSync(NATIVE, words, { encoding: "utf8" });
  assert.ifError(error);
  return stdout;
}

function check(file: string, query: string, strategy: string): void {
  const session = new Session();
  assert.ok(session.ask("load", { name: file, files }).isLoaded);
  const run = { ...START, query, strategy };
  const words = ["eval", `${SESSIONS}/${file}`, "--seed", "5", ...(query ? ["--strategy", strategy, `--expr=${query}`] : [])];
  const { steps } = JSON.parse(native(...words, "--format", "json")) as { steps: number };
  const [answer, expected] = [session.ask("answer", { run }).text, native(...words).trimEnd()];
  // The page has the messages beneath the answer.
  assert.equal(`${answer}\n`.slice(0, expected.length + 1), `${expected}\n`);
  assert.deepEqual(session.ask("step", { run, move: "last", byLine: false, width: 600 }).run.steps, [steps]);
}

for (const { name, file, query, strategy } of new Session().ask("examples", {}).examples) {
  void test(`the example ${name}`, () => check(file, query, strategy));
}

void test("numbers and chance are the same on 32 bits", () => {
  const queries = ["(maxBound + 1 :: Int, 2 ^ 70 `div` 3, fromEnum 'λ' * 2 ^ 40)", "(sin 1, exp 0.5 :: Float, 1e23, truncate 1e18 :: Int)", "(take (2 ^ 32 + 1) \"abc\", [1, 2] `zip` drop (2 ^ 32) \"ab\")"];
  for (const query of queries) check("Sorting.hs", query, "need");
});

// `cargo test` checks the recorded output against the native binary.
for (const { name, text } of files.filter(({ name }) => name.endsWith(".session"))) {
  void test(`the session ${name}`, () => {
    const session = new Session();
    session.ask("load", { name: "empty.ccfl", files: [...files, { name: "empty.ccfl", text: "" }] });
    const exchanges = text.split(/^ccfl> ?/m).slice(1);
    assert.ok(exchanges.length > 0);
    const trimmed = (output: string): string => output.replace(/[ \t]+$/gm, "").trimEnd();
    for (const exchange of exchanges) {
      const [, entry, output] = /^(.*(?:\n\.{4}>.*)*)\n?([^]*)$/.exec(exchange) ?? [];
      session.shown = "";
      const seed = Number(/^note: seed (\d+)/m.exec(output)?.[1] ?? 0);
      const { path, query = "", strategy = "" } = session.ask("enter", { entry: entry.replace(/^\.{4}> ?/gm, ""), seed, input: [null] });
      // Where a transcript prints a path, the page steps along it.
      if (path) assert.ok(output.includes(`\n  ${session.endOf({ ...START, query, strategy, seed }, path)}\n`), entry);
      else assert.equal(trimmed(session.shown), trimmed(output), entry);
    }
  });
}
