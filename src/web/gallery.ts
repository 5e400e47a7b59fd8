// The first view: the cases that this browser keeps, and the bundled ones.
import { pictures } from "../generated/pictures.js";
import { CaseText } from "./case-text.js";
import { byId, make } from "./dom.js";
import { SHELVES } from "./examples.js";
import { forget, type KeptCase, keptCases } from "./shelf.js";

export function titleOf(text: string): string {
  return new CaseText(text).at("name") || (/"name": *"([^"]+)"/.exec(text)?.[1] ?? "A case");
}

export function showExamples(): void {
  const shelves = Object.entries(SHELVES).flatMap(([heading, shelf]) => {
    const cards = Object.entries(shelf).map(([name, { title, hint }]) => {
      const picture = make("img", {
        alt: "",
        width: 400,
        height: 225,
        src: `data:image/webp;base64,${pictures[name]}`,
      });
      return make(
        "a",
        { className: "card", href: `#example=${name}` },
        picture,
        make("b", {}, title),
        make("span", {}, hint),
      );
    });
    return [make("h2", {}, heading), make("div", { className: "cards" }, ...cards)];
  });
  byId("examples").replaceChildren(...shelves);
}

function entryOf({ id, text, changed }: KeptCase): HTMLElement {
  const title = titleOf(text);
  const remove = make("button", { type: "button", ariaLabel: `Remove ${title}` }, "Remove");
  remove.onclick = async () => {
    if (!confirm(`Remove "${title}", with its files and its run?`)) return;
    await forget(id);
    await showKept();
  };
  const when = new Date(changed).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return make("li", {}, make("a", { href: `#open=${id}` }, title), make("span", { className: "quiet" }, when), remove);
}

export async function showKept(): Promise<void> {
  const cases = await keptCases().catch(() => []);
  byId("kept").hidden = cases.length === 0;
  byId("kept-list").replaceChildren(...cases.map(entryOf));
}
