// Tables of records as a checkpoint describes them, so that they open by the names of their fields in any later layout.
import { type ByteSource, SLICE_BYTES } from "./checkpoint-format.js";

export interface RecordLayout {
  size: number;
  fields: Record<string, { type: string; offset: number }>;
}

export interface RecordTable<Bytes = Uint8Array> {
  layout: RecordLayout;
  bytes: Bytes;
}

const BYTES: Record<string, number> = { u32: 4, i32: 4, f32: 4, f64: 8, i64: 8, v128: 16 };

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** A copy that starts on a boundary fit for any typed array. */
export function aligned(bytes: Uint8Array): ArrayBuffer {
  return new Uint8Array(bytes).buffer;
}

/** Fields of one type, one after another. */
export function packedLayout(type: string, names: readonly string[], size = names.length * BYTES[type]): RecordLayout {
  return {
    size,
    fields: Object.fromEntries(names.map((name, index) => [name, { type, offset: index * BYTES[type] }])),
  };
}

export function countOf({ layout, bytes }: RecordTable<ByteSource>): number {
  return bytes.length / layout.size;
}

/** Copies each field that both layouts have. One that is new stays zero. */
export function copyRecords(from: RecordTable, to: RecordTable, what: string): void {
  if (countOf(from) !== countOf(to))
    throw new Error(`The checkpoint has ${countOf(from)} ${what}, where its grid needs ${countOf(to)}.`);
  if (JSON.stringify(from.layout) === JSON.stringify(to.layout)) {
    to.bytes.set(from.bytes);
    return;
  }
  for (const [name, { type, offset }] of Object.entries(to.layout.fields)) {
    const old = from.layout.fields[name];
    if (!old) continue;
    if (old.type !== type) throw new Error(`The checkpoint's ${what} hold ${name} as ${old.type}, not as ${type}.`);
    for (let record = 0; record < countOf(to); record++)
      for (let byte = 0; byte < BYTES[type]; byte++)
        to.bytes[record * to.layout.size + offset + byte] = from.bytes[record * from.layout.size + old.offset + byte];
  }
}

/** The same for so many records from `first` on as `to` holds, a slice at a time. */
export function copySomeRecords(from: RecordTable<ByteSource>, first: number, to: RecordTable, what: string): void {
  const slice = Math.floor(SLICE_BYTES / from.layout.size);
  const between = ({ layout, bytes }: RecordTable<ByteSource>, start: number, count: number): RecordTable => ({
    layout,
    bytes: bytes.subarray(start * layout.size, Math.min((start + count) * layout.size, bytes.length)),
  });
  for (let done = 0; done < countOf(to); done += slice) {
    const count = Math.min(slice, countOf(to) - done);
    copyRecords(between(from, first + done, count), between(to, done, count), what);
  }
}

/** Objects of numbers, as a table of f64. */
export function tableOfRows<Name extends string>(
  rows: readonly Record<Name, number>[],
  names: readonly Name[],
): RecordTable {
  const values = Float64Array.from(rows.flatMap((row) => names.map((name) => row[name])));
  return { layout: packedLayout("f64", names), bytes: bytesOf(values) };
}

export function rowsOfTable<Name extends string>(table: RecordTable, names: readonly Name[]): Record<Name, number>[] {
  const values = new Float64Array(countOf(table) * names.length);
  copyRecords(table, { layout: packedLayout("f64", names), bytes: bytesOf(values) }, "rows");
  return Array.from(
    { length: countOf(table) },
    (_, row) =>
      Object.fromEntries(names.map((name, index) => [name, values[row * names.length + index]])) as Record<
        Name,
        number
      >,
  );
}
