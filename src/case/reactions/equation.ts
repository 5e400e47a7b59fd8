// The text of an equation, and its two sides.

/** Each molecule has an entry of its own. */
export interface Equation {
  reactants: string[];
  products: string[];
  reversible: boolean;
}

export const ANY_PARTNER = "M";

const ARROW = /\s*(<=+>|<-+>|⇌|↔|⇔|=+>|-+>|→|⇒|=)\s*/;
const REVERSIBLE = /^[<⇌↔⇔]|^=$/;
/** More of one species than any reaction that we have, and few enough to list. */
const MOST_OF_ONE = 20;

/** A plus that ends a name is a charge. */
function termsOf(side: string, fail: (message: string) => never): string[] {
  return side.split(/\s+\+\s*|\+\s*(?=[\p{L}\d])(?<=\+)|\+\s+(?=[\p{L}\d])/u).flatMap((term) => {
    const [, count = "1", name] = /^(?:(\d+(?:\.\d*)?)\s*(?=\D))?(.*)$/s.exec(term.trim()) ?? [];
    if (!name) fail("A species is missing. Write it as O2 + M => O + O + M.");
    if (!Number.isInteger(Number(count)) || Number(count) < 1 || Number(count) > MOST_OF_ONE)
      fail(`"${term}" is not a small whole number of molecules. Give the elementary reactions in place of this one.`);
    return Array.from({ length: Number(count) }, () => name);
  });
}

export function parseEquation(text: string, fail: (message: string) => never): Equation {
  if (/\(\s*\+/.test(text))
    fail("This is a falloff reaction, which Knudsen lacks. In a thin gas give its low-pressure rate, with + M.");
  const [left, arrow, right, extra] = text.trim().split(ARROW);
  if (right === undefined || extra !== undefined)
    fail("An equation has one arrow: => for one way, or <=> for both. Write it as O2 + M => O + O + M.");
  return { reactants: termsOf(left, fail), products: termsOf(right, fail), reversible: REVERSIBLE.test(arrow) };
}

export function formatEquation({ reactants, products, reversible }: Equation): string {
  return `${reactants.join(" + ")} ${reversible ? "<=>" : "=>"} ${products.join(" + ")}`;
}

/** That of a validated case. */
export function equationOf({ equation }: { equation: string }): Equation {
  const [left, arrow, right] = equation.split(/ (<?=>) /);
  return { reactants: left.split(" + "), products: right.split(" + "), reversible: arrow === "<=>" };
}

/** The entries of a side, less those that the other has too. */
export function changedIn<T>(side: readonly T[], other: readonly T[]): T[] {
  const left = [...other];
  return side.filter((one) => !left.includes(one) || left.splice(left.indexOf(one), 1).length === 0);
}
