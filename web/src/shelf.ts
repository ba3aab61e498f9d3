// The user's files, kept in the browser.
import { ENDINGS, type Language } from "./link.ts";
import type { TextFile } from "./protocol.ts";

/** A file, with what was typed about it. */
export interface Sheet extends TextFile {
  id: string;
  query: string;
  strategy: string;
  versus: string;
  /** The lines of its practice. */
  entries: string[];
  /** Files that came with its link. */
  attached: TextFile[];
  /** An example or a link is not kept until the user changes it. */
  isKept: boolean;
}

// Two courses on one server keep their own files. Each file has a key of its own, so two tabs lose nothing of each other's.
const PREFIX = `ccfl:${location.pathname.replace(/index\.html$/, "")}:`;
const FILE = "file:";

/** A frame or a private window may have no storage. */
export function recall(key: string): string | null {
  try {
    return localStorage.getItem(PREFIX + key);
  } catch {
    return null;
  }
}

/** Says whether it worked. `null` removes the key. */
export function store(key: string, value: string | null): boolean {
  try {
    if (value === null) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, value);
    return true;
  } catch {
    return false;
  }
}

export function languageOf(name: string): Language {
  return /\.l?hs$/i.test(name) ? "haskell" : /\.lmn$/i.test(name) ? "lmntal" : "ccfl";
}

export const inLanguage = (name: string, language: Language): string => name.replace(/\.[^.]*$/, "") + ENDINGS[language];

function blank(): Sheet {
  const id = `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;
  return { id, name: "Main.hs", text: "", query: "", strategy: "", versus: "", entries: [], attached: [], isKept: false };
}

function stored(id: string): Sheet | undefined {
  const text = recall(FILE + id);
  if (text === null) return undefined;
  try {
    return { ...blank(), ...(JSON.parse(text) as Partial<Sheet>), id, isKept: true };
  } catch {
    return { ...blank(), text, id, isKept: true };
  }
}

function storedIds(): string[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + FILE));
    return keys.map((key) => key.slice((PREFIX + FILE).length)).sort();
  } catch {
    return [];
  }
}

export class Shelf {
  sheets: Sheet[] = [];

  /** `onChange` hears of a file that was changed in another tab. */
  constructor(onChange: (sheet: Sheet) => void) {
    for (const sheet of storedIds().flatMap((id) => stored(id) ?? [])) this.add(sheet);
    addEventListener("storage", ({ key }) => {
      const changed = key?.startsWith(PREFIX + FILE) ? stored(key.slice((PREFIX + FILE).length)) : undefined;
      const known = this.sheets.find((sheet) => sheet.id === changed?.id);
      if (changed) onChange(known ? Object.assign(known, changed, { name: this.freeName(changed.name, known) }) : this.add(changed));
    });
  }

  /** The one that was open last. */
  latest(): Sheet | undefined {
    const kept = this.sheets.filter((sheet) => sheet.isKept);
    return kept.find((sheet) => sheet.id === recall("latest")) ?? kept.at(-1);
  }

  /** It never takes the place or the name of another. */
  add(fields: Partial<Sheet>): Sheet {
    const sheet = { ...blank(), ...fields };
    sheet.name = this.freeName(sheet.name);
    this.sheets.push(sheet);
    return sheet;
  }

  freeName(name: string, owner?: Sheet): string {
    const isTaken = (name: string): boolean => this.sheets.some((sheet) => sheet !== owner && sheet.name === name);
    let free = name;
    for (let number = 2; isTaken(free); number++) free = name.replace(/(\.[^.]*)?$/, `${number}$1`);
    return free;
  }

  /** Says whether the browser has kept it. */
  keep(sheet: Sheet): boolean {
    sheet.isKept = true;
    store("latest", sheet.id);
    return store(FILE + sheet.id, JSON.stringify(sheet));
  }

  remove(sheet: Sheet): void {
    this.sheets = this.sheets.filter((other) => other !== sheet);
    store(FILE + sheet.id, null);
  }

  dropUnchanged(): void {
    this.sheets = this.sheets.filter((sheet) => sheet.isKept);
  }

  /** What a program in this sheet can import or read. */
  filesFor(sheet: Sheet): TextFile[] {
    return [...this.sheets, ...sheet.attached, sheet].map(({ name, text }) => ({ name, text }));
  }
}
