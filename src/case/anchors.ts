// Where a YAML file's anchors (&name) take effect: at the anchor, at each alias (*name), and in each merge (<<).

import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  visit,
  type YAMLMap,
} from "yaml";
import type { Problem } from "./errors.js";

export interface Use {
  path: string[];
  /** Only for a merge: the keys that the mapping has from elsewhere. */
  overridden?: Set<string>;
}

export interface Anchor {
  name: string;
  uses: Use[];
}

type Resolve = (node: unknown) => unknown;

function isMerge({ key }: Pair): boolean {
  return isScalar(key) && (typeof key.value === "symbol" || key.value === "<<");
}

/** The mappings merged into one, directly or through others, with those that take precedence first. */
function mergedInto(map: YAMLMap, resolve: Resolve): YAMLMap[] {
  const sources = map.items.filter(isMerge).flatMap(({ value }) => {
    const source = resolve(value);
    return (isSeq(source) ? source.items.map(resolve) : [source]).filter(isMap);
  });
  return [...new Set(sources.flatMap((source) => [source, ...mergedInto(source, resolve)]))];
}

/** An alias stands for the last anchor of its name before it. */
function resolverOf(document: Document): Resolve {
  const latest = new Map<string, Node>();
  const targets = new Map<unknown, Node | undefined>();
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, latest.get(node.source));
      else if (node.anchor) latest.set(node.anchor, node);
    },
  });
  return (node) => (isAlias(node) ? targets.get(node) : node);
}

/** The document must be known to expand to finite data. */
export function anchorsOf(document: Document): Anchor[] {
  const resolve = resolverOf(document);
  const anchors = new Map<Node, Anchor>();
  const record = (node: unknown, use: Use): void => {
    if (!isNode(node) || isAlias(node) || !node.anchor) return;
    const anchor = anchors.get(node) ?? { name: node.anchor, uses: [] };
    anchors.set(node, anchor);
    anchor.uses.push(use);
  };
  const walk = (given: unknown, path: string[]): void => {
    const node = resolve(given);
    record(node, { path });
    if (isSeq(node)) for (const [index, item] of node.items.entries()) walk(item, [...path, String(index)]);
    if (!isMap(node)) return;
    const merged = mergedInto(node, resolve);
    const entries = new Map<string, { value: unknown; from: YAMLMap }>();
    for (const from of [node, ...merged]) {
      for (const pair of from.items) {
        const key = isScalar(pair.key) && !isMerge(pair) ? String(pair.key.value) : undefined;
        if (key !== undefined && !entries.has(key)) entries.set(key, { value: pair.value, from });
      }
    }
    for (const source of merged) {
      const family = [source, ...mergedInto(source, resolve)];
      const others = [...entries].filter(([, { from }]) => !family.includes(from)).map(([key]) => key);
      record(source, { path, overridden: new Set(others) });
    }
    for (const [key, { value }] of entries) walk(value, [...path, key]);
  };
  walk(document.contents, []);
  return [...anchors.values()];
}

/** The uses that would change if the file were edited at `within` the anchor. */
export function usesOf({ uses }: Anchor, within: readonly string[]): Use[] {
  return uses.filter(({ overridden }) => !overridden || (within.length > 0 && !overridden.has(within[0])));
}

/** A value with an anchor is wrong once, however many aliases it has. */
export function withoutEchoes(problems: readonly Problem[], anchors: readonly Anchor[]): Problem[] {
  const told = new Set<string>();
  return problems.filter(({ path = [], message, value }) => {
    const spots = anchors.flatMap((anchor, index) =>
      anchor.uses.flatMap((use) => {
        const within = path.slice(use.path.length).map(String);
        const isShared =
          use.path.every((step, depth) => step === String(path[depth])) && usesOf(anchor, within).includes(use);
        return isShared ? [JSON.stringify([index, within, message, value])] : [];
      }),
    );
    const isEcho = spots.some((spot) => told.has(spot));
    for (const spot of spots) told.add(spot);
    return !isEcho;
  });
}
