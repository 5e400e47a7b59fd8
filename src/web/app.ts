// The page's views, and the addresses that lead to them.
import "./no-eval.js";
import { messageOf } from "../case/errors.js";
import { setUpBenchmark } from "./benchmark-view.js";
import { byId, make, showBusy, showDialog } from "./dom.js";
import { EXAMPLES, sourceOf } from "./examples.js";
import { showExamples, showKept } from "./gallery.js";
import { linkedCase } from "./link.js";
import { droppedFiles, opened, pickedFiles } from "./opening.js";
import type { Files } from "./protocol.js";
import { kept, preference } from "./shelf.js";
import { Workbench } from "./workbench.js";

type View = "gallery" | "case" | "benchmark";

const workbench = new Workbench();
let view: View = "gallery";

/** A run that is out of sight pauses, and so is kept. */
function show(chosen: View): void {
  view = chosen;
  for (const name of ["gallery", "case", "benchmark"]) {
    byId(`${name}-view`).hidden = name !== chosen;
    byId(`show-${name}`).ariaCurrent = name === chosen ? "page" : null;
  }
  if (chosen !== "case") workbench.pause();
  if (chosen === "gallery") void showKept();
}

async function follow(): Promise<void> {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [example, id] = [fields.get("example") ?? "", fields.get("open")];
  if (EXAMPLES.has(example)) workbench.openExample(example, sourceOf(example));
  else if (fields.has("case")) workbench.openNew(await linkedCase(fields));
  else if (id === null) return show(fields.has("benchmark") ? "benchmark" : "gallery");
  else if (id !== workbench.id) {
    const [one, run] = await kept(id);
    if (!one)
      throw new Error("This browser does not have that case. To pass a case on, use the link that Share gives.");
    workbench.openKept(one, run);
  }
  show("case");
}

async function open(files: Files | Promise<Files>): Promise<void> {
  const found = await opened(await files, view === "case" ? workbench.text : undefined);
  if ("more" in found) workbench.attach(found.more);
  else workbench.openNew(found.source, found.outputs);
  show("case");
}

async function attempt(action: Promise<void>): Promise<void> {
  showBusy("opening", "Opening");
  try {
    await action;
  } catch (error) {
    show(view);
    showDialog("That cannot be opened", make("p", {}, messageOf(error)));
  }
  showBusy("opening");
}

/** These listen before the editor does, which would take the keys for a new line and paste a dropped file in. */
function before<K extends keyof WindowEventMap>(
  type: K,
  isWanted: (event: WindowEventMap[K]) => unknown,
  act: (event: WindowEventMap[K]) => void,
): void {
  const listen = (event: WindowEventMap[K]): void => {
    if (!isWanted(event)) return;
    event.preventDefault();
    event.stopPropagation();
    act(event);
  };
  window.addEventListener(type, listen, true);
}

function setUpFiles(): void {
  for (const kind of ["files", "folder"]) {
    const input = byId<HTMLInputElement>(kind);
    for (const button of document.querySelectorAll<HTMLElement>(`[data-opens=${kind}]`))
      button.onclick = () => input.click();
    input.onchange = () => {
      void attempt(open(pickedFiles(input.files ?? [])));
      input.value = "";
    };
  }
  const hasFiles = (event: DragEvent): unknown => event.dataTransfer?.types.includes("Files");
  before("dragover", hasFiles, () => document.body.classList.add("dropping"));
  before("dragleave", hasFiles, () => document.body.classList.remove("dropping"));
  before("drop", hasFiles, ({ dataTransfer }) => {
    document.body.classList.remove("dropping");
    if (dataTransfer) void attempt(open(droppedFiles(dataTransfer)));
  });
}

function setUpTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = (theme = preference("theme") ?? (system.matches ? "dark" : "light")): void => {
    document.documentElement.dataset.theme = theme;
    byId("theme").ariaPressed = String(theme === "dark");
    workbench.redraw();
  };
  byId("theme").onclick = () => apply(preference("theme", byId("theme").ariaPressed === "true" ? "light" : "dark"));
  system.onchange = () => apply();
  apply();
}

setUpTheme();
setUpFiles();
setUpBenchmark();
showExamples();
before(
  "keydown",
  ({ key, ctrlKey, metaKey }) => view === "case" && key === "Enter" && (ctrlKey || metaKey),
  () => workbench.toggle(),
);
window.addEventListener("hashchange", () => void attempt(follow()));
void attempt(follow());
