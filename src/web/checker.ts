// Checks the case as it is edited, in a worker of its own, and shows what a run would take.
import { describeProblem } from "../case/errors.js";
import { byId, type Message, showBusy, showMessages, tableRows } from "./dom.js";
import { CASE_FILE, type Checked, type Notice, type Source } from "./protocol.js";
import { Solver } from "./solver.js";

const EDIT_PAUSE_MS = 350;
const LEADING_ROWS = ["Largest body", "Knudsen number", "Run time", "Memory"];

function showEstimates(rows: Checked["rows"]): void {
  const leading = LEADING_ROWS.flatMap((label) => rows.filter(([own]) => own === label));
  byId("estimates").replaceChildren(...tableRows([], leading));
  byId("choices").replaceChildren(
    ...tableRows(
      [],
      rows.filter((row) => !leading.includes(row)),
    ),
  );
}

/** Beside a mistake the last estimates keep their room, so that the text does not jump while it is typed. */
export function showChecked({ problems, rows, warnings }: Checked): void {
  if (problems.length === 0) showEstimates(rows);
  for (const id of ["estimates", "choices"]) byId(id).inert = problems.length > 0;
  const errors = problems.map(({ file, ...problem }): Message => {
    const text = describeProblem(file === CASE_FILE ? problem : { ...problem, file });
    return ["error", file === CASE_FILE && problem.line ? `Line ${problem.line}: ${text}` : text];
  });
  showMessages("messages", [...errors, ...warnings.map((warning): Message => ["warning", warning])]);
}

export class Checker {
  private solver: Solver | undefined;
  private isBusy = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly hear: (checked: Checked) => void) {}

  /** Once the typing pauses. */
  check(source: Source): void {
    this.cancel();
    showBusy("checking", "Checking");
    this.timer = setTimeout(() => {
      this.isBusy = true;
      this.solver ??= new Solver((notice) => this.finish(notice));
      this.solver.send({ type: "check", source });
    }, EDIT_PAUSE_MS);
  }

  cancel(): void {
    clearTimeout(this.timer);
    showBusy("checking");
    if (!this.isBusy) return;
    this.solver?.end();
    this.solver = undefined;
    this.isBusy = false;
  }

  private finish(notice: Notice): void {
    this.isBusy = false;
    showBusy("checking");
    if (notice.type === "checked") this.hear(notice.checked);
    if (notice.type === "error") this.hear({ problems: [{ message: notice.message }], rows: [], warnings: [] });
  }
}
