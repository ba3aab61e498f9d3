// The list of files and its menu, the examples, and files that are opened or dropped.
import { byId, element } from "../../src/view/page/viewer.js";
import { download, field, say } from "./dom.ts";
import type { Language } from "./link.ts";
import type { Example, Run } from "./protocol.ts";
import { type Sheet, type Shelf, inLanguage, languageOf } from "./shelf.ts";
import type { Workbench } from "./workbench.ts";

const FIRST: Partial<Sheet> = {
  text: `-- The run follows as you type.

double :: Int -> Int
double x = x + x

fac :: Int -> Int
fac 0 = 1
fac n = n * fac (n - 1)
`,
  query: "double (double (1 + 2))",
};

/** The most bytes of a file that is opened. */
const MOST_BYTES = 4_000_000;
/** Which of several files to show. An LMNtal file may be the strategy of another. */
const LIKELY_CHIEF = [/^Main\d*\./, /\.(l?hs|ccfl)$/i, /\.lmn$/i, /./];
const GROUPS: [Language, string][] = [["haskell", "Haskell"], ["ccfl", "CCFL"], ["lmntal", "LMNtal"]];

export class Files {
  private examples: Example[] = [];

  /** `setAddress` gets what should follow the `#`. */
  constructor(
    private readonly bench: Workbench,
    private readonly shelf: Shelf,
    private readonly setAddress: (fragment: string) => void,
  ) {
    const on = (id: string, type: string, act: () => unknown): void => byId(id).addEventListener(type, () => void act());
    on("files", "change", () => this.openNamed(field("files").value));
    on("examples", "change", () => this.openExample(field("examples").value));
    on("language", "change", () => this.rename(inLanguage(bench.sheet.name, field("language").value as Language)));
    on("new", "click", () => (this.openNew({ name: inLanguage("Main", languageOf(bench.sheet.name)) }), bench.editor.focus()));
    on("open", "click", () => byId("picker").click());
    on("picker", "change", () => this.read([...(field("picker").files ?? [])]));
    on("rename", "click", () => this.rename(prompt("The name of this file", bench.sheet.name)?.trim()));
    on("download", "click", () => download(bench.sheet));
    on("delete", "click", () => this.remove());
    addEventListener("click", ({ target }) => target === byId("menu").firstElementChild || byId("menu").removeAttribute("open"));
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
    addEventListener("drop", (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      void this.read([...event.dataTransfer.files]);
    });
  }

  /** Resolves once the engine has told its examples, or has failed to. */
  listExamples(): Promise<void> {
    return new Promise((resolve) => {
      this.bench.engine.queue("other", async (ask) => {
        const reply = await ask("examples", {});
        this.examples = "error" in reply ? [] : reply.examples;
        for (const [language, label] of GROUPS) {
          const own = this.examples.filter((example) => languageOf(example.file) === language);
          const options = own.map(({ name, about }) => new Option(`${name}: ${about.replace(`${label}: `, "")}`, name));
          byId("examples").append(Object.assign(element("optgroup", ...options), { label }));
        }
        resolve();
      });
    });
  }

  openLatest(): void {
    const latest = this.shelf.latest();
    if (latest) this.openNamed(latest.name);
    else this.openNew(FIRST);
  }

  /** Says whether there is such a file. */
  openNamed(name: string): boolean {
    const sheet = this.shelf.sheets.find((sheet) => sheet.name === name);
    if (!sheet) return false;
    if (sheet.isKept) this.shelf.dropUnchanged();
    this.setAddress("");
    this.open(sheet);
    return true;
  }

  /** The address stays, since it may be the link that this came from. */
  openLinked(fields: Partial<Sheet>, run?: Partial<Run>): void {
    this.shelf.dropUnchanged();
    const { query = fields.query ?? "", strategy = fields.strategy ?? "", versus = "" } = run ?? {};
    this.open(this.shelf.add({ ...fields, query, strategy, versus }), run);
  }

  openNew(fields: Partial<Sheet>): void {
    this.setAddress("");
    this.openLinked(fields);
  }

  example(name: string): Partial<Sheet> | undefined {
    const example = this.examples.find((example) => example.name === name);
    return example && { name: example.file, text: example.text, query: example.query, strategy: example.strategy };
  }

  openExample(name: string): void {
    const example = this.example(name);
    field("examples").value = "";
    if (!example) return;
    this.openLinked(example);
    this.setAddress(`example=${name}`);
  }

  showList(): void {
    byId("files").replaceChildren(...this.shelf.sheets.map(({ name }) => new Option(name, name)));
    field("files").value = this.bench.sheet.name;
    field("language").value = languageOf(this.bench.sheet.name);
  }

  private open(sheet: Sheet, run?: Partial<Run>): void {
    this.bench.open(sheet, run, run !== undefined);
    this.showList();
  }

  private rename(name: string | undefined): void {
    const { sheet } = this.bench;
    if (!name) return;
    const whole = name.includes(".") ? name : inLanguage(name, languageOf(sheet.name));
    this.bench.change({ name: this.shelf.freeName(whole, sheet) });
    this.open(sheet);
  }

  private remove(): void {
    const { sheet } = this.bench;
    if (sheet.isKept && !confirm(`Delete ${sheet.name} from this browser?`)) return;
    this.shelf.remove(sheet);
    this.openLatest();
  }

  /** All are kept, so that one can import another. */
  private async read(files: File[]): Promise<void> {
    const read = async (file: File): Promise<number[] | string> =>
      file.size > MOST_BYTES
        ? `${file.name} has more than 4 MB, which is too large for this page.`
        : file.arrayBuffer().then((bytes) => [...new Uint8Array(bytes)], () => `${file.name} cannot be read.`);
    const contents = await Promise.all(files.map(read));
    field("picker").value = "";
    this.bench.engine.queue("other", async (ask) => {
      const [sheets, remarks]: [Sheet[], string[]] = [[], []];
      for (const [index, bytes] of contents.entries()) {
        const { name } = files[index];
        const reply = typeof bytes === "string" ? { error: bytes } : await ask("decode", { name, bytes });
        if ("error" in reply) {
          remarks.push(reply.error.trim());
          continue;
        }
        this.shelf.dropUnchanged();
        sheets.push(this.shelf.sheets.find((sheet) => sheet.name === name && sheet.text === reply.text) ?? this.shelf.add({ name, text: reply.text }));
        const sheet = sheets[sheets.length - 1];
        this.shelf.keep(sheet);
        if (sheet.name !== name) remarks.push(`There is another ${name} already, so this one is ${sheet.name}.`);
      }
      say("notice", remarks.join("\n"));
      const chief = LIKELY_CHIEF.flatMap((likely) => sheets.filter(({ name }) => likely.test(name))).at(0);
      if (chief) this.openNamed(chief.name);
    });
  }
}
