// The case that is open: its controls and text, its run, and the keeping of both.
import { messageOf } from "../case/errors.js";
import { apartFromMethod, hasShapeFile, withMethod } from "./case-controls.js";
import { CaseEditor } from "./case-editor.js";
import { CaseText } from "./case-text.js";
import { Checker, showChecked } from "./checker.js";
import { ControlsForm } from "./controls-form.js";
import { byId, downloadList, make, setOptions, showBusy, showDialog, showMessages } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { titleOf } from "./gallery.js";
import { linkTo } from "./link.js";
import type { Checked, Files, Frame, Order, Source } from "./protocol.js";
import { showReadouts } from "./readouts.js";
import { type Listener, Session } from "./session.js";
import { type KeptCase, type KeptRun, keepCase, keepRun, newId, preference } from "./shelf.js";
import { Viewer } from "./view/viewer.js";

/** A run starts again with a control's new value, once that has stood still so long. */
const RESTART_MS = 400;
/** A run that has sent no picture for so long, as while it refines its grid, shows that it is busy. */
const SILENCE_MS = 2500;

/** The page goes on without a browser's storage, and says so. */
function keeping(work: Promise<unknown>): void {
  work.then(
    () => showMessages("storage", []),
    (error) =>
      showMessages("storage", [
        [
          "warning",
          `This browser could not keep your work (${messageOf(error)}). Remove some cases in the gallery, or use Share and Download.`,
        ],
      ]),
  );
}

export class Workbench {
  private present: KeptCase | undefined;
  private session: Session | undefined;
  /** Whether files have come since the run began. */
  private hasNewFiles = false;
  private restartTimer: ReturnType<typeof setTimeout> | undefined;
  private silenceTimer: ReturnType<typeof setTimeout> | undefined;
  private readonly viewer = new Viewer();
  private readonly editor = new CaseEditor(byId("editor"), (text) => this.edit(text));
  private readonly form = new ControlsForm(byId("controls"), ({ text }) => this.control(text, this.session?.running));
  private readonly checker = new Checker((checked) => this.showChecked(checked));
  private readonly threads = byId<HTMLSelectElement>("threads");
  private readonly methods = [...byId("method").querySelectorAll("input")];
  private readonly listener: Listener = {
    checked: (checked) => {
      if (!this.isStale) this.showChecked(checked);
      this.showState();
    },
    frame: (frame) => this.showFrame(frame),
    files: (files) => {
      showBusy("files");
      showDialog("Download", make("p", {}, "These are the files that the command line writes."), downloadList(files));
    },
    failed: (message) => {
      showBusy("files");
      this.showState();
      showMessages("verdict", [["error", message]]);
    },
  };

  constructor() {
    const counts = Array.from(
      { length: crossOriginIsolated ? Math.min(navigator.hardwareConcurrency, 64) : 1 },
      (_, index) => String(index + 1),
    );
    setOptions(this.threads, [["", "automatic"], ...counts.map((count): [string, string] => [count, count])]);
    this.threads.value = counts.find((count) => count === preference("threads")) ?? "";
    this.threads.onchange = () => {
      preference("threads", this.threads.value);
      this.session?.send({ type: "threads", threads: this.threadCount });
    };
    for (const radio of this.methods) radio.onchange = () => this.switchTo(radio.value);
    byId("run").onclick = () => this.toggle();
    byId("reset").onclick = () => this.start(false);
    byId("share").onclick = () => void this.share();
    byId("download").onclick = () => {
      showBusy("files", "Writing the files");
      this.session?.send({ type: "files" });
    };
  }

  get id(): string | undefined {
    return this.present?.id;
  }

  get text(): string | undefined {
    return this.present?.text;
  }

  /** An example is kept under its own name once it has paused, and under a new one once it is edited. */
  openExample(example: string, source: Source): void {
    this.open({ ...source, id: `example-${example}`, example, changed: 0 });
    this.start(true);
  }

  openNew(source: Source, outputs?: Files): void {
    const one = { ...source, id: newId(), changed: 0 };
    const run = outputs && { text: source.text, outputs };
    keeping(Promise.all([keepCase(one), keepRun(one.id, run)]));
    this.openKept(one, run);
  }

  openKept(one: KeptCase, run: KeptRun | undefined): void {
    this.open(one);
    if (!run) this.start(false);
    else {
      const { threadCount: threads } = this;
      this.begin(
        run.text,
        "outputs" in run
          ? { type: "read", name: "results", outputs: run.outputs }
          : { type: "resume", checkpoint: run.checkpoint, threads },
      );
      this.checker.check(one);
    }
  }

  attach(more: Files): void {
    if (!this.present) return;
    this.hasNewFiles = true;
    this.edit(this.present.text, new Map([...this.present.files, ...more]));
  }

  pause(): void {
    clearTimeout(this.restartTimer);
    this.session?.setRunning(false);
    this.showState();
  }

  toggle(): void {
    const { session } = this;
    if (session?.running) this.pause();
    else if (!session || session.isOver || this.isStale) this.start(true);
    else session.setRunning(true);
    this.showState();
  }

  redraw(): void {
    this.viewer.draw();
  }

  private get threadCount(): number | undefined {
    return Number(this.threads.value) || undefined;
  }

  private get isStale(): boolean {
    return this.hasNewFiles || this.session?.text !== this.present?.text;
  }

  private open(one: KeptCase): void {
    clearTimeout(this.restartTimer);
    this.session?.close(true);
    this.session = undefined;
    this.present = one;
    this.hasNewFiles = false;
    this.editor.open(one.text);
    this.form.clear();
    this.showChecked({ problems: [], rows: [], warnings: [] });
    this.viewer.open(EXAMPLES.get(one.example ?? "")?.quantity);
    this.showCase(one);
  }

  private showCase({ id, text, files, example }: KeptCase): void {
    const address = `#open=${id}`;
    // An example that is not kept yet has no address but its own.
    const isKept = !example || id !== `example-${example}`;
    if (isKept || location.hash === address) history.replaceState(null, "", address);
    Object.assign(byId("show-case"), { href: address, hidden: false });
    byId("case-title").textContent = titleOf(text);
    byId("case-files").textContent = files.size > 0 ? `With ${[...files.keys()].join(", ")}` : "";
    this.form.show(new CaseText(text));
  }

  private edit(text: string, files = this.present?.files): void {
    if (!this.present || !files) return;
    const id = this.present.id.startsWith("example-") ? newId() : this.present.id;
    this.present = Object.assign(this.present, { id, text, files });
    keeping(keepCase(this.present));
    this.showCase(this.present);
    this.checker.check({ text, files });
    this.showState();
  }

  private control(text: string, restarts = false): void {
    this.form.show(new CaseText(text));
    if (text === this.present?.text) return;
    this.editor.change(text);
    this.edit(text);
    clearTimeout(this.restartTimer);
    if (restarts) this.restartTimer = setTimeout(() => this.start(true), RESTART_MS);
  }

  private switchTo(method: string): void {
    const text = new CaseText(this.present?.text ?? "");
    const hasStarted = this.session?.running || (this.session?.frame?.progress.step ?? 0) > 0;
    if (text.isReadable) this.control(withMethod(text, method).text, hasStarted);
    else showMessages("messages", [["error", "The method cannot be switched in this text. Set solver.method in it."]]);
  }

  /** The run before stays in the browser's storage until this one has a checkpoint to take its place. */
  private start(running: boolean): void {
    if (!this.present) return;
    const { text, files } = this.present;
    clearTimeout(this.restartTimer);
    this.checker.cancel();
    this.begin(text, { type: "load", source: { text, files }, threads: this.threadCount });
    this.session?.setRunning(running);
    this.showState();
  }

  private begin(text: string, order: Order): void {
    const one = this.present as KeptCase;
    this.session?.close(false);
    this.hasNewFiles = false;
    const keep = async (checkpoint: Blob): Promise<void> => {
      showBusy("keeping", "Saving the run");
      await Promise.all([keepCase(one), keepRun(one.id, { text, checkpoint })]).finally(() => showBusy("keeping"));
      if (this.present === one && !byId("case-view").hidden) history.replaceState(null, "", `#open=${one.id}`);
      if (this.present === one) byId("state").dataset.kept = String(this.session?.frame?.progress.step);
    };
    this.session = new Session(text, order, this.listener, (checkpoint) => keeping(keep(checkpoint)));
    this.session.send({ type: "drawn", milliseconds: 0, particles: this.viewer.wantsParticles });
    this.viewer.begin(apartFromMethod(new CaseText(text)));
    showReadouts(undefined);
    this.showState();
  }

  private showChecked(checked: Checked): void {
    showChecked(checked);
    this.editor.mark(checked.problems);
    const { example = "", text = "" } = this.present ?? {};
    const [, size] = checked.rows.find(([label]) => label === "Largest body") ?? [];
    const caution = `The shape is taken to be ${size} across. If it is not, change the unit of its file.`;
    byId("hint").textContent = EXAMPLES.get(example)?.hint ?? (size && hasShapeFile(new CaseText(text)) ? caution : "");
  }

  private showFrame(frame: Frame): void {
    const started = performance.now();
    showReadouts(frame);
    this.viewer.show(frame);
    this.showState();
    const milliseconds = performance.now() - started + this.viewer.takeAnimationTime();
    this.session?.send({ type: "drawn", milliseconds, particles: this.viewer.wantsParticles });
  }

  private showState(): void {
    const { frame, running = false, hasFailed } = this.session ?? {};
    const isLoading = this.session !== undefined && !frame && !hasFailed;
    const { phase, step } = frame?.progress ?? {};
    const standing = step === 0 ? "ready" : frame?.running ? "pausing" : "paused";
    byId("state").textContent = hasFailed
      ? "failed"
      : isLoading
        ? "loading"
        : running || phase === "finished"
          ? (phase ?? "")
          : standing;
    byId("run").textContent = running ? "Pause" : "Run";
    byId("stale").hidden = !(this.isStale && frame && step);
    byId<HTMLButtonElement>("download").disabled = !frame;
    showBusy("loading", isLoading ? "Setting up" : frame?.running && !running && !hasFailed ? "Pausing" : undefined);
    clearTimeout(this.silenceTimer);
    if (running && frame) this.silenceTimer = setTimeout(() => showBusy("loading", "Running"), SILENCE_MS);
    const stated = this.isStale || !frame ? new CaseText(this.present?.text ?? "").at("solver", "method") : undefined;
    for (const radio of this.methods)
      radio.checked = radio.value === (stated ?? frame?.results.summary.case.solver.method);
  }

  private async share(): Promise<void> {
    if (!this.present) return;
    const { text } = this.present;
    const files = new Map([...this.present.files].filter(([name]) => text.includes(name)));
    showBusy("sharing", "Packing");
    const link = await linkTo({ text, files }).finally(() => showBusy("sharing"));
    const field = make("input", { value: link ?? "", readOnly: true, ariaLabel: "Link to this case" });
    const note = link
      ? "This link holds the case and its files. Nothing is uploaded."
      : "The files are too large for a link.";
    const own = downloadList(new Map([["case.yaml", new Blob([text])], ...files]));
    showDialog(
      "Share",
      make("p", {}, note),
      link ? field : "",
      make("p", {}, "To pass them on, or for the command line:"),
      own,
    );
    field.select();
  }
}
