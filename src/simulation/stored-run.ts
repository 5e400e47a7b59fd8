// What a checkpoint holds, and how format 2 lays that out in its header and sections. See docs/checkpoints.md.

import type { Case } from "../case/types.js";
import type { KernelKind } from "../engine/kernel.js";
import type { Settings } from "../engine/model.js";
import { FORK_FIELDS } from "../geometry/forks.js";
import type { GridData } from "../geometry/grid.js";
import type { Shape } from "../geometry/outline.js";
import type { ElementData, SurfaceData } from "../geometry/surfaces.js";
import { type AverageTable, forEachTable } from "../results/averages.js";
import type { ColumnState } from "../results/error-bars.js";
import type { AveragingState } from "./averaging.js";
import { allOf, type ByteSource, type Container } from "./checkpoint-format.js";
import type { FramesState } from "./frames.js";
import { aligned, bytesOf, type RecordLayout, type RecordTable, rowsOfTable, tableOfRows } from "./records.js";
import type { RunState } from "./run.js";

/** The tables of the kernel and the walls. `particles` are in sorted order, and `starts` has where each run of them begins. */
export const TABLES = [
  "particles",
  "starts",
  "credits",
  "trends",
  "tallies",
  "tallyOrigins",
  "wallPending",
  "wallTotals",
] as const;
/** docs/checkpoints.md says which runs have each. `inner` goes with `particles`. */
const OPTIONAL_TABLES = [
  "inner",
  "innerTallies",
  "warmths",
  "relaxations",
  "depthTrends",
  "flowPending",
  "flowTotals",
  "gauges",
  "currents",
  "exposure",
  "exposureOrigins",
  "innerExposure",
] as const;
export type Tables<Bytes = Uint8Array> = Record<(typeof TABLES)[number], RecordTable<Bytes>> &
  Partial<Record<(typeof OPTIONAL_TABLES)[number], RecordTable<Bytes>>>;

export interface StoredRun {
  case: Case;
  settings: Settings;
  kernel: KernelKind;
  /** Whether the run had a transport function, which cannot be stored. */
  ownTransport: boolean;
  moleculesPerWeight: number;
  state: RunState;
  shapes: readonly Shape[];
  surfaces: SurfaceData;
  grid: GridData;
  tables: Tables<ByteSource>;
}

export interface Header
  extends Pick<StoredRun, "case" | "settings" | "kernel" | "ownTransport" | "moleculesPerWeight" | "shapes"> {
  state: Omit<RunState, "averaging" | "frames">;
  /** Each of these columns of each frame is a section. */
  frames?: { state: FramesState; count: number; columns: string[] };
  averaging?: { state: AveragingState; errorBars: Record<AverageTable, Record<string, Omit<ColumnState, "memory">>> };
  elements: ElementData[];
  wettedFacets?: number;
  /** The layout of each section that is a table of records. */
  records: Record<string, RecordLayout>;
}

const SEGMENT_FIELDS = ["x0", "y0", "x1", "y1", "element"] as const;
const GRID_ARRAYS = [
  "bounds",
  "entries",
  "rowWeights",
  "weights",
  "volume",
  "x",
  "y",
  "width",
  "height",
  "spans",
  "z",
  "depth",
] as const;
const FACET_ARRAYS = ["corners", "normals", "elements"] as const;

function mapValues<From, To>(
  object: Record<string, From>,
  change: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value, name)]));
}

/** The sections are views of the run's arrays. */
export function packRun({
  state: { averaging, frames, ...state },
  surfaces,
  grid,
  tables,
  ...plain
}: StoredRun): Container<Header, ByteSource> {
  const records = {
    ...tables,
    segments: tableOfRows(surfaces.segments, SEGMENT_FIELDS),
    "grid.forks": tableOfRows(grid.forks, FORK_FIELDS),
  };
  const sections: Record<string, ByteSource> = mapValues(records, ({ bytes }) => bytes);
  const arrays = [
    ...GRID_ARRAYS.map((name) => [`grid.${name}`, grid[name]] as const),
    ...FACET_ARRAYS.map((name) => [`facets.${name}`, surfaces.facets?.[name]] as const),
  ];
  for (const [name, array] of arrays) if (array) sections[name] = bytesOf(array);
  for (const [index, field] of frames?.fields.entries() ?? [])
    for (const [name, column] of Object.entries(field)) sections[`frames.${index}.${name}`] = bytesOf(column);
  const withoutMemory = (table: AverageTable): Record<string, Omit<ColumnState, "memory">> =>
    mapValues(averaging?.errorBars[table] ?? {}, ({ memory, ...column }, name) => {
      sections[`errors.${table}.${name}`] = bytesOf(memory);
      return column;
    });
  const header = {
    ...plain,
    state,
    averaging: averaging && { state: averaging.state, errorBars: forEachTable(withoutMemory) },
    frames: frames && {
      state: frames.state,
      count: frames.fields.length,
      columns: Object.keys(frames.fields[0] ?? {}),
    },
    elements: surfaces.elements.map(
      ({ surface, side, patch, center, sFrom, sTo, from, to, area, middle, facing, part }) => ({
        surface,
        side,
        patch,
        center,
        sFrom,
        sTo,
        from,
        to,
        area,
        part,
        ...(facing ? { middle, facing } : {}),
      }),
    ),
    wettedFacets: surfaces.facets?.wetted,
    records: mapValues(records, ({ layout }) => layout),
  };
  return { header, sections };
}

export function unpackRun({
  header: { averaging, frames, elements, wettedFacets, records, state, ...plain },
  sections,
}: Container<Header, ByteSource>): StoredRun {
  const tableOf = (name: string): RecordTable => ({ layout: records[name], bytes: allOf(sections[name]) });
  const f64 = (name: string): Float64Array => new Float64Array(aligned(allOf(sections[name])));
  const f32 = (name: string): Float32Array => new Float32Array(aligned(allOf(sections[name])));
  const i32 = (name: string): Int32Array => new Int32Array(aligned(allOf(sections[name])));
  const { layers } = plain.settings;
  const facets =
    wettedFacets === undefined
      ? undefined
      : {
          corners: f64("facets.corners"),
          normals: f64("facets.normals"),
          elements: i32("facets.elements"),
          wetted: wettedFacets,
        };
  const withMemory = (table: AverageTable): Record<string, ColumnState> =>
    mapValues(averaging?.errorBars[table] ?? {}, (column, name) => ({
      ...column,
      memory: f32(`errors.${table}.${name}`),
    }));
  return {
    ...plain,
    state: {
      ...state,
      averaging: averaging && { state: averaging.state, errorBars: forEachTable(withMemory) },
      frames: frames && {
        state: frames.state,
        fields: Array.from({ length: frames.count }, (_, index) =>
          Object.fromEntries(frames.columns.map((name) => [name, f32(`frames.${index}.${name}`)])),
        ),
      },
    },
    surfaces: { elements, segments: rowsOfTable(tableOf("segments"), SEGMENT_FIELDS), facets },
    grid: {
      columns: plain.settings.columns,
      rows: plain.settings.rows,
      bounds: f64("grid.bounds"),
      entries: i32("grid.entries"),
      forks: rowsOfTable(tableOf("grid.forks"), FORK_FIELDS),
      rowWeights: f64("grid.rowWeights"),
      ...(sections["grid.weights"] && { weights: f32("grid.weights") }),
      volume: f64("grid.volume"),
      x: f64("grid.x"),
      y: f64("grid.y"),
      width: f32("grid.width"),
      height: f32("grid.height"),
      ...(layers ? { layers, spans: f64("grid.spans"), z: f64("grid.z"), depth: f32("grid.depth") } : {}),
    },
    tables: Object.fromEntries(
      [...TABLES, ...OPTIONAL_TABLES.filter((name) => records[name])].map((name) => [
        name,
        { layout: records[name], bytes: sections[name] },
      ]),
    ) as Tables<ByteSource>,
  };
}
