// The editor: CodeMirror, with the engine's errors and the equation that fires next.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, type StreamParser, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { haskell } from "@codemirror/legacy-modes/mode/haskell";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Language } from "./link.ts";
import type { Mark } from "./protocol.ts";

const ccfl: typeof haskell = {
  ...haskell,
  token(stream, state) {
    const style = haskell.token(stream, state);
    return style === "variable" && ["def", "fun", "with"].includes(stream.current()) ? "keyword" : style;
  },
};

const lmntal = simpleMode({
  start: [
    { regex: /(\/\/|%).*/, token: "comment" },
    { regex: /\/\*/, token: "comment", next: "comment" },
    { regex: /"(\\.|[^"\\])*"?|'[^']*'?/, token: "string" },
    { regex: /:-|@@|[@$]\w+/, token: "keyword" },
    { regex: /!?[A-Z_]\w*/, token: "type" },
    { regex: /[a-z]\w*/, token: null },
    { regex: /\d+(\.\d+)?/, token: "number" },
  ],
  comment: [
    { regex: /.*?\*\//, token: "comment", next: "start" },
    { regex: /.*/, token: "comment" },
  ],
});

const MODES: Record<Language, StreamParser<unknown>> = { haskell, ccfl, lmntal };

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--link)" },
  { tag: [tags.comment, tags.meta], color: "var(--faint)" },
  { tag: tags.typeName, color: "var(--type)" },
  { tag: [tags.string, tags.number], color: "var(--literal)" },
]);

const setFiring = StateEffect.define<DecorationSet>();
const firing = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marked, change) => change.effects.find((effect) => effect.is(setFiring))?.value ?? (change.docChanged ? Decoration.none : marked),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly onEdit: (text: string) => void,
    private readonly onRun: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  /** Gives the text as the editor holds it, with its own line ends. */
  open(text: string, language: Language): string {
    const extensions = [
      lineNumbers(),
      history(),
      bracketMatching(),
      // Tab stays with the browser, so that the keyboard can leave the editor.
      keymap.of([{ key: "Mod-Enter", run: () => (this.onRun(), true) }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      StreamLanguage.define(MODES[language]),
      syntaxHighlighting(colours),
      firing,
      placeholder("Type your definitions here, or drop a file."),
      EditorState.tabSize.of(8),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      // The page opens a dropped file beside this one.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of((update) => update.docChanged && this.onEdit(update.state.doc.toString())),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
    return this.view.state.doc.toString();
  }

  private within(place: number): number {
    return Math.min(place, this.view.state.doc.length);
  }

  showProblems(marks: Mark[]): void {
    const diagnostics = marks.map((mark) => ({ ...mark, from: this.within(mark.from), to: this.within(mark.to) }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  showFiring(place?: [number, number]): void {
    const [from, to] = (place ?? [0, 0]).map((end) => this.within(end));
    const marked = from < to ? Decoration.set(Decoration.mark({ class: "fires" }).range(from, to)) : Decoration.none;
    this.view.dispatch({ effects: setFiring.of(marked) });
    if (from === to || this.view.hasFocus) return;
    // CodeMirror's own way would scroll the page too. It has not drawn a line that is far off.
    const [box, { top }] = [this.view.scrollDOM, this.view.lineBlockAt(from)];
    if (top < box.scrollTop || top > box.scrollTop + box.clientHeight - 40) box.scrollTop = top - box.clientHeight / 3;
  }

  focus(): void {
    this.view.focus();
  }
}
