// Small helpers for the page. Text always goes in as text, never as HTML.
export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found as T;
}

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Replaces the options of a list, keeping the choice if it is still there. */
export function setOptions(select: HTMLSelectElement, options: [value: string, label: string][]): void {
  const { value } = select;
  select.replaceChildren(...options.map(([key, label]) => new Option(label, key, false, key === value)));
}

export function showDialog(title: string, ...content: (Node | string)[]): void {
  byId("dialog-title").textContent = title;
  byId("dialog-body").replaceChildren(...content);
  byId<HTMLDialogElement>("dialog").showModal();
}

export type Message = [kind: "note" | "sound" | "warning" | "error", text: string];

export function showMessages(id: string, messages: Message[]): void {
  const box = byId(id);
  // A screen reader would read out the same messages again at every frame.
  if (box.textContent === messages.map(([, text]) => text).join("")) return;
  box.replaceChildren(...messages.map(([className, text]) => make("p", { className }, text)));
}

export function tableRows(header: string[], rows: (string | Node)[][]): HTMLElement[] {
  const row = (cells: (string | Node)[], tag: "th" | "td"): HTMLElement =>
    make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
  return [...(header.length > 0 ? [row(header, "th")] : []), ...rows.map((cells) => row(cells, "td"))];
}

const tasks = new Map<string, string>();

/** Shows a sign while any task has something to say. */
export function showBusy(task: string, text?: string): void {
  if (text) tasks.set(task, text);
  else tasks.delete(task);
  byId("busy").hidden = tasks.size === 0;
  byId("busy").textContent = [...tasks.values()].at(-1) ?? "";
}

let addresses: string[] = [];

/** Links to download files by. They hold until the next are made. */
export function downloadList(files: Map<string, Blob>): HTMLElement {
  for (const address of addresses) URL.revokeObjectURL(address);
  addresses = [...files.values()].map((blob) => URL.createObjectURL(blob));
  const links = [...files].map(([name, { size }], index) =>
    make("li", {}, make("a", { href: addresses[index], download: name }, name), ` (${Math.ceil(size / 1000)} kB)`),
  );
  return make("ul", {}, ...links);
}
