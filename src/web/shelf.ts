// The cases that this browser keeps, with their files and their last runs.
import { createStore, del, get, set, values } from "idb-keyval";
import type { Files, Source } from "./protocol.js";

export interface KeptCase extends Source {
  id: string;
  /** The bundled case that it is, or began as. */
  example?: string;
  changed: number;
}

/** A checkpoint with the text that its run began from, or the files of results that were opened. */
export type KeptRun = { text: string } & ({ checkpoint: Blob } | { outputs: Files });

/** A browser that forbids storage throws as soon as it is asked, so nothing asks before it must. */
const stores: Record<string, ReturnType<typeof createStore>> = {};

function store(name: "cases" | "runs"): ReturnType<typeof createStore> {
  stores[name] ??= createStore(`knudsen-${name}`, name);
  return stores[name];
}

export function newId(): string {
  return `${Date.now().toString(36)}${Math.random().toString(36).slice(2, 6)}`;
}

export async function keptCases(): Promise<KeptCase[]> {
  return (await values<KeptCase>(store("cases"))).sort((a, b) => b.changed - a.changed);
}

export async function kept(id: string): Promise<[KeptCase | undefined, KeptRun | undefined]> {
  return Promise.all([get(id, store("cases")), get(id, store("runs"))]);
}

export async function keepCase(one: KeptCase): Promise<void> {
  await set(one.id, { ...one, changed: Date.now() }, store("cases"));
}

export async function keepRun(id: string, run: KeptRun | undefined): Promise<void> {
  await (run ? set(id, run, store("runs")) : del(id, store("runs")));
}

export async function forget(id: string): Promise<void> {
  await Promise.all([del(id, store("cases")), del(id, store("runs"))]);
}

/** A choice that outlives a reload, if the browser lets it. */
export function preference(name: string, value?: string): string | undefined {
  try {
    if (value !== undefined) localStorage.setItem(`knudsen-${name}`, value);
    return localStorage.getItem(`knudsen-${name}`) ?? undefined;
  } catch {
    return value;
  }
}
