// The text of the case, the files that it names, and its errors shown in place.
import { yaml } from "@codemirror/lang-yaml";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorView, lineNumbers } from "@codemirror/view";
import { minimalSetup } from "codemirror";
import { checkFileSize, decodeText } from "../case/decode.js";
import { describeProblem, InputError } from "../case/errors.js";
import type { Case } from "../case/types.js";
import { bundledFile } from "../input/bundled.js";
import { parseCase } from "../input/load.js";

const FILE = "case";

export class CaseEditor {
  /** Outline and species files that were opened beside the case, by name. */
  readonly attachments = new Map<string, Uint8Array>();
  private readonly view: EditorView;
  private replacing = false;
  /** A case from a file may name a mesh of its own that is called as a bundled one is. */
  private isBundled = true;

  constructor(parent: HTMLElement, onEdit: () => void) {
    const listener = EditorView.updateListener.of(({ docChanged }) => docChanged && !this.replacing && onEdit());
    const labelled = EditorView.contentAttributes.of({ "aria-label": "Case file" });
    this.view = new EditorView({
      parent,
      extensions: [minimalSetup, lineNumbers(), lintGutter(), yaml(), EditorView.lineWrapping, labelled, listener],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.replacing = true;
    this.isBundled = true;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert },
      selection: { anchor: 0 },
      scrollIntoView: true,
    });
    this.replacing = false;
  }

  /** A YAML or JSON file becomes the case. Any other is kept for the case to name. Returns whether there was a case. */
  async open(files: File[]): Promise<boolean> {
    let opened = false;
    for (const file of files) {
      checkFileSize(file.size, file.name);
      const bytes = new Uint8Array(await file.arrayBuffer());
      if (/\.(ya?ml|json)$/i.test(file.name)) {
        this.text = decodeText(bytes, file.name);
        this.isBundled = false;
        opened = true;
      } else this.attachments.set(file.name, bytes);
    }
    return opened;
  }

  /** The case with changes, or the InputError that it gives, whose problems are then marked on their lines. */
  read(set: string[] = []): Case | InputError {
    const readFile = (path: string) => {
      const bytes =
        this.attachments.get(path.replace(/.*[/\\]/, "")) ?? (this.isBundled ? bundledFile(path) : undefined);
      if (bytes) return { name: path, bytes };
      throw new InputError({ message: `The page does not have "${path}". Drop that file here, or pick it with Open.` });
    };
    try {
      const spec = parseCase(this.text, { file: FILE, set, readFile });
      this.mark([]);
      return spec;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.mark(error.problems);
      return error;
    }
  }

  private mark(problems: InputError["problems"]): void {
    const { doc } = this.view.state;
    const diagnostics = problems.flatMap((problem) => {
      if (problem.file !== FILE || problem.line === undefined) return [];
      const { from, to } = doc.line(Math.min(problem.line, doc.lines));
      return [{ from, to, severity: "error" as const, message: describeProblem({ ...problem, file: undefined }) }];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}
