// Reads and changes single values in the text of a case. A change touches no other character, so comments, units and layout stay.
import {
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  parseDocument,
  type YAMLMap,
} from "yaml";
import type { FieldPath } from "../case/errors.js";
import { LIMITS } from "../case/limits.js";

type Span = [start: number, end: number];

function spanOf(node: unknown): Span {
  return isNode(node) && node.range ? [node.range[0], node.range[1]] : [0, 0];
}

function pairIn(map: YAMLMap, key: string | number): Pair | undefined {
  return map.items.find((pair) => isScalar(pair.key) && String(pair.key.value) === String(key));
}

export class CaseText {
  private readonly document: ReturnType<typeof parseDocument>;
  private readonly isJson: boolean;

  constructor(readonly text: string) {
    this.document = parseDocument(text.length > LIMITS.yamlCharacters ? "" : text);
    this.isJson = /^\s*\{\s*"/.test(text);
  }

  get isReadable(): boolean {
    return this.document.errors.length === 0 && isMap(this.document.contents);
  }

  has(...path: FieldPath): boolean {
    return this.at(...path) !== undefined;
  }

  /** A value as it is written, without its quotes. */
  at(...path: FieldPath): string | undefined {
    const node = this.nodeAt(path);
    if (isScalar(node)) return node.value === null ? undefined : (node.source ?? String(node.value));
    return node && this.text.slice(...spanOf(node)).trim();
  }

  /** Without a value, the key is removed. An alias leads to its anchor, which is then what changes. */
  with(path: FieldPath, value: string | undefined): CaseText {
    const [node, holder] = [this.nodeAt(path), this.nodeAt(path.slice(0, -1))];
    if (value === undefined) return node && isMap(holder) ? this.without(holder, path[path.length - 1]) : this;
    const isPlain = this.isJson ? /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(value) : /^[\w.+-][\w .+\-/%°μ^]*$/.test(value);
    return this.withWritten(path, isPlain ? value : JSON.stringify(value));
  }

  /** The key keeps its place and its comment. */
  renamed(path: FieldPath, key: string): CaseText {
    const holder = this.nodeAt(path.slice(0, -1));
    const pair = isMap(holder) ? pairIn(holder, path[path.length - 1]) : undefined;
    return pair ? this.spliced(spanOf(pair.key), this.written(key)) : this;
  }

  private written(key: string | number): string {
    return this.isJson ? JSON.stringify(String(key)) : String(key);
  }

  private nodeAt(path: FieldPath): Node | undefined {
    let node: unknown = this.document.contents;
    for (const step of path) {
      node = isMap(node) ? pairIn(node, step)?.value : isSeq(node) ? node.items[Number(step)] : undefined;
      if (isAlias(node)) node = node.resolve(this.document);
    }
    return isNode(node) ? node : undefined;
  }

  private spliced([start, end]: Span, insert: string): CaseText {
    return new CaseText(this.text.slice(0, start) + insert + this.text.slice(end));
  }

  /** A block's own range runs on over the comments that follow it. */
  private endOf(node: unknown): number {
    const last = isCollection(node) && !node.flow ? node.items.at(-1) : undefined;
    if (last) return this.endOf(isMap(node) ? (last as Pair).value : last);
    return this.text.slice(0, spanOf(node)[1]).trimEnd().length;
  }

  private withWritten(path: FieldPath, written: string): CaseText {
    const [node, holder] = [this.nodeAt(path), this.nodeAt(path.slice(0, -1))];
    if (isScalar(node) && node.source === "") return this.spliced([this.endOf(node), this.endOf(node)], ` ${written}`);
    if (node) return this.spliced([spanOf(node)[0], this.endOf(node)], written);
    const entry = `${this.written(path[path.length - 1])}: ${written}`;
    const last = isMap(holder) ? holder.items.at(-1) : undefined;
    if (!isMap(holder) || !last) return this.withWritten(path.slice(0, -1), `{ ${entry} }`);
    const end = this.endOf(last.value ?? last.key);
    if (holder.flow) return this.spliced([end, end], `, ${entry}`);
    const [start] = spanOf(last.key);
    const lineEnd = `${this.text}\n`.indexOf("\n", end);
    return this.spliced([lineEnd, lineEnd], `\n${" ".repeat(start - this.text.lastIndexOf("\n", start) - 1)}${entry}`);
  }

  private without(map: YAMLMap, key: string | number): CaseText {
    const index = map.items.indexOf(pairIn(map, key) as Pair);
    const [before, own, next] = [-1, 0, 1].map((step): Pair | undefined => map.items[index + step]);
    const [start, end] = [spanOf(own?.key)[0], this.endOf(own?.value)];
    const [after] = /^[ \t]*,?[ \t]*/.exec(this.text.slice(end)) ?? [""];
    if (map.flow)
      return this.spliced(next || !before ? [start, end + after.length] : [this.endOf(before.value), end], "");
    const lineStart = this.text.lastIndexOf("\n", start) + 1;
    const isAlone = this.text.slice(lineStart, start).trim() === "" && this.text[end + after.length] !== "#";
    return this.spliced(isAlone ? [lineStart, end + after.length + 1] : [start, end + after.length], "");
  }
}
