// Puts the page together, and follows its address.
import "./style.css";
import { byId } from "../../src/view/page/viewer.js";
import { afterPause, field, say } from "./dom.ts";
import { Engine } from "./engine.ts";
import { Files } from "./files.ts";
import { readLink, writeLink } from "./link.ts";
import { Prompt } from "./prompt.ts";
import type { Entered } from "./protocol.ts";
import { Shelf, inLanguage, languageOf } from "./shelf.ts";
import { Workbench } from "./workbench.ts";

const engine = new Engine((remark) => {
  byId("busy").hidden = remark === undefined;
  byId("progress").textContent = remark || "Running…";
});
const shelf = new Shelf((sheet) => {
  if (sheet === bench.sheet) bench.open(sheet);
  files.showList();
});
const prompt: Prompt = new Prompt(engine, () => bench.run.strategy, followEntry);
const bench: Workbench = new Workbench(engine, shelf, {
  onChange: () => setAddress(""),
  note: (text) => prompt.note(text),
  enter: (entry) => prompt.enter(entry),
});
const files: Files = new Files(bench, shelf, setAddress);
const examples = files.listExamples();
/** The files that entries have written. */
const written = new Map<string, string>();

function setAddress(fragment: string): void {
  byId("sharing").hidden = true;
  if (location.hash.slice(1) === fragment) return;
  try {
    history.replaceState(null, "", location.pathname + location.search + (fragment && `#${fragment}`));
  } catch {
    // A sandboxed frame may have no address to change.
  }
}

async function followAddress(): Promise<void> {
  const isFirst = !byId("files").hasChildNodes();
  say("notice", "");
  try {
    const link = await readLink(location.hash.slice(1));
    if (!link) return isFirst ? files.openLatest() : undefined;
    const linked = link.example
      ? await examples.then(() => files.example(link.example))
      : { name: inLanguage("Linked", link.language), text: link.code, attached: link.attached };
    if (!linked) throw new Error(`there is no example “${link.example.slice(0, 40)}”`);
    bench.views.steps.controls.byLine = !link.byFiring;
    files.openLinked(linked, link.run);
    bench.showView(link.view);
  } catch (error) {
    if (isFirst) files.openLatest();
    say("notice", `This link cannot be opened: ${(error as Error).message}.`);
  }
}

/** The run is that of the prompt's last query. */
function followEntry({ example, loaded, query, strategy, seed, path, hasChanged, written: news }: Entered): void {
  for (const { name, text } of news ?? []) written.set(name, text);
  if (example) return files.openExample(example);
  if (loaded) return files.openNamed(loaded) ? undefined : files.openNew({ name: loaded, text: written.get(loaded) ?? "" });
  const { run } = bench;
  if (!path && !hasChanged && (query ?? run.query) === run.query && (seed ?? run.seed) === run.seed) return;
  if (path) bench.showView("steps");
  const choices = path?.length ? [path.map((index, step): [number, number] => [step, index])] : [];
  bench.choose({ query: query ?? run.query, strategy }, { seed: seed ?? run.seed, steps: [path?.length ?? 0], choices });
  if (path) byId("forward").focus();
}

async function share(): Promise<void> {
  const { sheet, run, view, views, reads } = bench;
  const needed = [...reads, run.strategy, run.versus].filter((name) => name !== sheet.name);
  const attached = [...new Map(shelf.filesFor(sheet).map((file) => [file.name, file])).values()].filter(({ name }) => needed.includes(name));
  const linked = { ...run, seed: views.steps.usesSeed ? run.seed : undefined, steps: view === "steps" ? run.steps : [] };
  const fragment = await writeLink({ code: sheet.text, language: languageOf(sheet.name), attached, view, byFiring: !views.steps.controls.byLine, run: linked });
  const address = field("address");
  address.value = `${location.href.split("#")[0]}#${fragment}`;
  byId("sharing").hidden = false;
  address.select();
  // Without HTTPS, and in most frames, there is no clipboard.
  const isCopied = await Promise.resolve().then(() => navigator.clipboard.writeText(address.value)).then(() => true, () => false);
  byId("copied").textContent = isCopied ? "Copied. It opens this run at this step." : "Copy this link. It opens this run at this step.";
}

byId("share").addEventListener("click", () => void share());
byId("close-sharing").addEventListener("click", () => (byId("sharing").hidden = true));
byId("stop").addEventListener("click", () => engine.stop());
addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  engine.stop();
  byId("sharing").hidden = true;
  byId("menu").removeAttribute("open");
});
addEventListener("hashchange", () => void followAddress());

// A phone changes its height as it scrolls, which is no reason to draw again.
let width = innerWidth;
const redrawing = afterPause(150, () => (bench.view === "steps" ? bench.views.steps.redraw() : bench.refresh()));
addEventListener("resize", () => {
  if (width !== innerWidth && bench.view !== "practice") redrawing.later();
  width = innerWidth;
});

void followAddress();
