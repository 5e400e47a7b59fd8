// A case run over lists of values. Each member is an ordinary run in a folder of its own.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isSeq, parseDocument } from "yaml";
import { InputError, messageOf } from "../case/errors.js";
import { type Case, withoutRemarks } from "../case/types.js";
import { writeAtomically } from "../platform/disk.js";
import { loadCase } from "../platform/node-files.js";
import { estimateModel } from "../simulation/estimate.js";
import { modelOfFile } from "../simulation/model.js";
import { type LockOptions, withLock } from "./folder-lock.js";
import { destinationAt, readStart, recordStart } from "./run-folder.js";

const PLAN = "sweep.json";
const MOST_MEMBERS = 10_000;

export interface Member {
  /** The name of its folder, within the sweep's. */
  name: string;
  values: Record<string, string>;
}

export interface Sweep {
  folder: string;
  /** All that were ever planned. A member's number is its place here, and never changes. */
  members: Member[];
  /** The numbers of the members that the latest lists give, in the lists' order. */
  listed: number[];
}

export interface SweepLists {
  vary: string[];
  seeds?: string;
  set: string[];
}

/** KEY=A,B,C. The values are read as the entries of a YAML list, so they may hold brackets with commas in them. */
function parseVariation(text: string): [string, string[]] {
  const split = text.indexOf("=");
  const source = `[${text.slice(split + 1)}]`;
  const { contents, errors } = parseDocument(source);
  if (split < 1 || errors.length > 0 || !isSeq(contents) || contents.items.length === 0) {
    throw new InputError({
      file: `--vary ${text}`,
      message: "Write KEY=A,B,C, such as initial.0.temperature=300,600.",
    });
  }
  return [text.slice(0, split), [...new Set(contents.items.map(({ range }) => source.slice(range[0], range[1])))]];
}

/** A list such as 1,2,7 or 1-8. */
function parseSeeds(text: string): string[] {
  const seeds = text.split(",").flatMap((part) => {
    const [, first, last = first] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(part) ?? [];
    const length = Number(last) - Number(first) + 1;
    if (!(length >= 1 && length <= MOST_MEMBERS))
      throw new InputError({
        file: `--seeds ${text}`,
        message: `Write a list such as 1,2,7 or a range such as 1-8, of up to ${MOST_MEMBERS}.`,
      });
    return Array.from({ length }, (_, index) => String(Number(first) + index));
  });
  return [...new Set(seeds)];
}

/** Readable, safe in any file system and shell, and the same whatever else the sweep holds. */
function nameOf(values: Record<string, string>, wordOf: (key: string) => string, length: number): string {
  const words = Object.entries(values).map(([key, value]) => `${wordOf(key)}-${value}`);
  return `${words
    .join("_")
    .replace(/[^\w.-]+/g, "")
    .replace(/^[-.]+/, "")
    .slice(0, length)}_${createHash("sha256").update(JSON.stringify(values)).digest("hex").slice(0, 6)}`;
}

/** Version 0.1.0 named a member by the last part of each key. One that it made keeps that name. */
function nameIn(folder: string, values: Record<string, string>): string {
  const short = nameOf(values, (key) => key.slice(key.lastIndexOf(".") + 1), 80);
  return existsSync(join(folder, short)) ? short : nameOf(values, (key) => key, 160);
}

function membersOf(folder: string, { vary, seeds }: SweepLists): Member[] {
  const lists = [
    ...vary.map(parseVariation),
    ...(seeds === undefined ? [] : [["solver.seed", parseSeeds(seeds)] as const]),
  ];
  const count = lists.reduce((total, [, values]) => total * values.length, 1);
  if (lists.length === 0)
    throw new InputError({ message: "There is nothing to sweep over. Give --vary KEY=A,B,C or --seeds 1-8." });
  if (new Set(lists.map(([key]) => key)).size < lists.length)
    throw new InputError({ message: "A key is varied twice. Give all its values in one list." });
  if (count > MOST_MEMBERS)
    throw new InputError({ message: `The sweep would have ${count} members. Use at most ${MOST_MEMBERS}.` });
  const combinations = lists.reduce<Record<string, string>[]>(
    (sofar, [key, values]) => sofar.flatMap((chosen) => values.map((value) => ({ ...chosen, [key]: value }))),
    [{}],
  );
  return combinations.map((values) => ({ name: nameIn(folder, values), values }));
}

/** Whether a member has yet to be written. One that is there must be of the same case. */
function isFresh(folder: string, spec: Case): boolean {
  const earlier = readStart(folder);
  if (!earlier || JSON.stringify(withoutRemarks(earlier.case)) === JSON.stringify(withoutRemarks(spec)))
    return !earlier;
  throw new InputError({
    file: folder,
    message: "This member was started from a different case. Sweep into a new folder, or remove the old one.",
  });
}

/** Adds members to a folder's plan, after those that it has. */
function extendPlan(folder: string, wanted: Member[], warnings: Set<string>): Sweep {
  const members: Member[] = [];
  try {
    if (existsSync(join(folder, PLAN))) members.push(...openSweep(folder).members);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.add(`${join(folder, PLAN)} was damaged, so the members are numbered anew. Submit any queued tasks again.`);
  }
  const numbers = new Map(members.map(({ name }, number) => [name, number]));
  const listed = wanted.map((member) => numbers.get(member.name) ?? members.push(member) - 1);
  writeAtomically(join(folder, PLAN), [`${JSON.stringify({ members, listed }, null, 2)}\n`]);
  return { folder, members, listed };
}

/** Validates every member before it writes anything. Members that an earlier sweep made are kept, if they are the same. */
export async function planSweep(
  source: string,
  folder: string,
  lists: SweepLists,
  options: LockOptions = {},
): Promise<{ sweep: Sweep; warnings: string[] }> {
  const wanted = membersOf(folder, lists);
  const caseOf = ({ values }: Member): Case =>
    loadCase(source, { set: [...lists.set, ...Object.entries(values).map(([key, value]) => `${key}=${value}`)] });
  const warnings = new Set<string>();
  const estimated = new Set<string>();
  const fresh = wanted.filter((member) => {
    const spec = caseOf(member);
    // An estimate builds the geometry, and is the same for every seed.
    const kind = JSON.stringify({ ...member.values, "solver.seed": undefined });
    if (!estimated.has(kind))
      for (const warning of estimateModel(modelOfFile(spec, source)).warnings) warnings.add(warning);
    estimated.add(kind);
    return isFresh(join(folder, member.name), spec);
  });
  const sweep = await withLock(destinationAt(folder).folder, { ...options, wait: true }, () => {
    for (const member of fresh) {
      const [place, spec] = [join(folder, member.name), caseOf(member)];
      // Another process may have planned it meanwhile.
      if (isFresh(place, spec)) recordStart(place, spec, "wasm");
    }
    return extendPlan(folder, wanted, warnings);
  });
  return { sweep, warnings: [...warnings] };
}

export function openSweep(folder: string): Sweep {
  const file = join(folder, PLAN);
  if (!existsSync(file))
    throw new InputError({ file: folder, message: "There is no sweep here yet. Give a case, with --vary or --seeds." });
  try {
    const plan: { members: Member[]; listed?: number[] } = JSON.parse(readFileSync(file, "utf8"));
    const { members, listed = [...members.keys()] } = plan;
    if (!members.every(({ name }) => /^\w[\w.-]*$/.test(name)))
      throw new Error("a member's name is not a plain folder name");
    if (!listed.every((number) => Number.isInteger(number) && number in members))
      throw new Error("it lists a member that it does not have");
    return { folder, members, listed };
  } catch (error) {
    throw new InputError({
      file,
      message: `This is damaged (${messageOf(error)}). Give the case and its lists again.`,
    });
  }
}
