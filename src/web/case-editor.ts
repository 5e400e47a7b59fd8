// The text of the case, with its keys completed and its errors shown in place.
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { yaml } from "@codemirror/lang-yaml";
import { syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { minimalSetup } from "codemirror";
import { describeProblem, type Problem } from "../case/errors.js";
import { suggestionsAfter } from "./completion.js";
import { CASE_FILE } from "./protocol.js";

function complete(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(/[A-Za-z][\w-]*/);
  if (!word && !context.explicit) return null;
  const from = word?.from ?? context.pos;
  return { from, options: suggestionsAfter(context.state.sliceDoc(0, from)), validFor: /^[\w-]*$/ };
}

export class CaseEditor {
  private readonly view: EditorView;
  private readonly extensions: Extension[];
  private replacing = false;

  constructor(parent: HTMLElement, onEdit: (text: string) => void) {
    this.extensions = [
      minimalSetup,
      lineNumbers(),
      lintGutter(),
      yaml(),
      syntaxHighlighting(classHighlighter),
      autocompletion({ override: [complete], icons: false }),
      EditorView.contentAttributes.of({ "aria-label": "Case file" }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && !this.replacing && onEdit(state.doc.toString()),
      ),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  /** Another case, with no history to undo. */
  open(doc: string): void {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  /** Replaces only what differs, so that the cursor and the scrolling stay. */
  change(text: string): void {
    const old = this.view.state.doc.toString();
    let [from, kept] = [0, 0];
    while (from < old.length && old[from] === text[from]) from++;
    while (kept < Math.min(old.length, text.length) - from && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
    this.replacing = true;
    this.view.dispatch({ changes: { from, to: old.length - kept, insert: text.slice(from, text.length - kept) } });
    this.replacing = false;
  }

  mark(problems: readonly Problem[]): void {
    const { doc } = this.view.state;
    const diagnostics = problems.flatMap((problem) => {
      if (problem.file !== CASE_FILE || problem.line === undefined) return [];
      const { from, to } = doc.line(Math.min(problem.line, doc.lines));
      return [{ from, to, severity: "error" as const, message: describeProblem({ ...problem, file: undefined }) }];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}
