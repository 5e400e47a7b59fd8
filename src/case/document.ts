// From the text of a case file to plain data, with the line of any field on request.
import stripJsonComments from "strip-json-comments";
import {
  Composer,
  type CST,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
  visit,
} from "yaml";
import { type Anchor, anchorsOf } from "./anchors.js";
import { type FieldPath, InputError, messageOf, refuse } from "./errors.js";
import { LIMITS } from "./limits.js";

export interface CaseDocument {
  data: unknown;
  /** The line of a field, or of the nearest enclosing one that the file has. */
  lineOf(path: FieldPath): number | undefined;
  /** To be called only once `plainCopy` has accepted the data. */
  anchors(): Anchor[];
}

/** A case that did not come from YAML has neither lines nor anchors. */
export function documentOf(data: unknown): CaseDocument {
  return { data, lineOf: () => undefined, anchors: () => [] };
}

export function valueAt(data: unknown, path: FieldPath): unknown {
  let value = data;
  for (const step of path) value = typeof value === "object" && value !== null ? Reflect.get(value, step) : undefined;
  return value;
}

function tokenize(text: string, lines: LineCounter): CST.Token[] {
  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  const fail = (message: string): never => {
    throw new InputError({ line: lines.linePos(parser.offset).line, message });
  };
  let aliases = 0;
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > LIMITS.nesting)
      fail(`Nested more than ${LIMITS.nesting} deep. Check the brackets and indentation.`);
    if (lexeme[0] === "*" && ++aliases > LIMITS.aliases)
      fail(`More than ${LIMITS.aliases} aliases. Write some values out.`);
  }
  return [...tokens, ...parser.end()];
}

/** The parser's own check compares every key with every other. */
function checkKeysDiffer(document: Document, lineAt: (offset: number) => number): void {
  visit(document, {
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key } of map.items) {
        const line = isNode(key) && key.range ? lineAt(key.range[0]) : undefined;
        if (!isScalar(key))
          throw new InputError({ line, message: "A key must be a plain name. Check the brackets and colons." });
        const name = String(key.value);
        if (seen.has(name)) throw new InputError({ line, path: [name], message: "This key is given twice. Keep one." });
        seen.add(name);
      }
    },
  });
}

function offsetOf(document: Document, path: FieldPath): number | undefined {
  let node: unknown = document.contents;
  let offset = isNode(node) ? node.range?.[0] : undefined;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const item = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && String(key.value) === String(step))
      : undefined;
    const marker = isSeq(node) ? node.items[Number(step)] : item?.key;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
    node = item ? item.value : marker;
  }
  return offset;
}

/** JSON with its comments and trailing commas blanked out, so that its lines keep their numbers. YAML stays as it is. */
function withoutJsonComments(text: string): string {
  const uncommented = text.replace(/^[ \t]*#.*/gm, "");
  if (!/^\s*(\{|\/[/*])/.test(uncommented)) return text;
  const stripped = stripJsonComments(uncommented, { trailingCommas: true });
  // In YAML's own braces, // and /* may be part of a bare word.
  if (/^[ \t]*\/[/*]/m.test(text) || text.length > LIMITS.yamlCharacters) return stripped;
  try {
    JSON.parse(stripped);
    return stripped;
  } catch {
    return text;
  }
}

function parseLongJson(text: string): CaseDocument {
  try {
    return documentOf(JSON.parse(text));
  } catch (error) {
    const limit = `A YAML case may have ${LIMITS.yamlCharacters} characters; this has ${text.length} and is not JSON`;
    const message = /^\s*\{/.test(text)
      ? `${limit} (${messageOf(error)}). Correct the syntax, or move long outlines to CSV files.`
      : `${limit}. Move long outlines to CSV files.`;
    throw new InputError({ message });
  }
}

/** Counts brackets and commas, so that a hostile or mistaken file is refused before it is built in memory. */
function checkJsonSize(text: string): void {
  let values = 0;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if ((character === "," || character === "[" || character === "{") && ++values > LIMITS.values) {
      throw new InputError({ message: `The case has more than ${LIMITS.values} values. Thin out its outlines.` });
    }
  }
}

export function parseDocument(source: string): CaseDocument {
  if (source.length > LIMITS.yamlCharacters) checkJsonSize(source);
  const text = withoutJsonComments(source);
  if (source.length > LIMITS.yamlCharacters) return parseLongJson(text);
  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  const documents = [
    ...new Composer({ uniqueKeys: false, merge: true }).compose(tokenize(text, lines), true, text.length),
  ];
  const [document, second] = documents.filter(
    ({ contents }, index) => index === 0 || !isScalar(contents) || contents.value !== null,
  );
  const [error] = document.errors;
  if (error)
    throw new InputError({
      line: lineAt(error.pos[0]),
      message: `${error.message}. Correct the YAML or JSON syntax here.`,
    });
  if (second)
    throw new InputError({
      line: lineAt(second.range[0]),
      message: "A second document starts here. Keep one case to a file.",
    });
  checkKeysDiffer(document, lineAt);
  try {
    const data: unknown = document.toJS({ maxAliasCount: 5 * LIMITS.aliases });
    return {
      data,
      anchors: () => anchorsOf(document),
      lineOf(path) {
        const offset = offsetOf(document, path);
        return offset === undefined ? undefined : lineAt(offset);
      },
    };
  } catch (cause) {
    throw new InputError({ message: `${messageOf(cause)}. Check the anchors (&) and aliases (*).` });
  }
}

/** A copy that shares nothing, without keys that are left empty. It refuses data that is cyclic or too large. */
export function plainCopy(data: unknown): unknown {
  let values = 0;
  const path: (string | number)[] = [];
  const within = (step: string | number, value: unknown): unknown => {
    path.push(step);
    const result = copy(value);
    path.pop();
    return result;
  };
  const copy = (value: unknown): unknown => {
    if (++values > LIMITS.values)
      refuse(path.slice(0, 3), undefined, `The case has more than ${LIMITS.values} values. Shorten it.`);
    if (path.length > LIMITS.nesting)
      refuse(path.slice(0, 3), undefined, `Nested more than ${LIMITS.nesting} deep, or contains itself. Flatten it.`);
    if (typeof value === "string" && value.includes("\uFFFD"))
      refuse([...path], value, "This text is not in UTF-8. Save the file as UTF-8.");
    if (Array.isArray(value)) return value.map((item, index) => within(index, item));
    if (typeof value !== "object" || value === null) return value;
    if (Object.hasOwn(value, "__proto__"))
      refuse([...path, "__proto__"], undefined, "This name is reserved. Choose another.");
    const given = Object.entries(value).filter(
      ([key, item]) => item !== undefined && (item !== null || /^\d|:/.test(key)),
    );
    return Object.fromEntries(given.map(([key, item]) => [key, within(key, item)]));
  };
  return copy(data);
}
