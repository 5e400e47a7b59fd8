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

export function showMessages(messages: [kind: "note" | "warning" | "error", text: string][]): void {
  const box = byId("messages");
  // A screen reader would read out the same messages again at every frame.
  if (box.textContent === messages.map(([, text]) => text).join("")) return;
  box.replaceChildren(...messages.map(([className, text]) => make("p", { className }, text)));
}
