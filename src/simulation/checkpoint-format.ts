// The container of a checkpoint: a signature, the format's version, a JSON header, named sections of bytes, a CRC-32.
// docs/checkpoints.md describes it.
import CRC32 from "crc-32";
import { InputError } from "../case/errors.js";

export const CHECKPOINT_VERSION = 2;

const SIGNATURE = new TextEncoder().encode("KNUDSEN\0");
const PREFIX_BYTES = 16;
const CRC_BYTES = 4;
/** What is held at a time of a section that is read or written in passing. */
export const SLICE_BYTES = 2 ** 24;

/** A checkpoint whose bytes are not those that were written. An earlier one may still serve. */
export class DamagedCheckpoint extends InputError {}

/** Bytes that need not all be in memory: those of a file, or of other ranks. An array is one too. */
export interface ByteSource {
  readonly length: number;
  subarray(from: number, to: number): Uint8Array;
}

export interface Container<Header, Bytes = Uint8Array> {
  header: Header;
  sections: Record<string, Bytes>;
}

function wordsOf(...values: number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  for (const [index, value] of values.entries()) new DataView(bytes.buffer).setUint32(4 * index, value, true);
  return bytes;
}

function* slicesOf(source: ByteSource, end = source.length): Generator<Uint8Array> {
  for (let at = 0; at < end; at += SLICE_BYTES) yield source.subarray(at, Math.min(at + SLICE_BYTES, end));
}

/** The pieces of the file, in order. A section is read as it is passed through, and not copied. */
export function* containerPieces<Header>({ header, sections }: Container<Header, ByteSource>): Generator<Uint8Array> {
  const lengths = Object.entries(sections).map(([name, bytes]) => [name, bytes.length]);
  const text = new TextEncoder().encode(JSON.stringify({ header, lengths }));
  let crc = 0;
  for (const part of [SIGNATURE, wordsOf(CHECKPOINT_VERSION, text.length), text, ...Object.values(sections)])
    for (const slice of slicesOf(part)) {
      crc = CRC32.buf(slice, crc);
      yield slice;
    }
  yield wordsOf(crc);
}

export function encodeContainer<Header>(container: Container<Header, ByteSource>): Uint8Array[] {
  return [...containerPieces(container)];
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => {
    bytes.set(part, at);
    return at + part.length;
  }, 0);
  return bytes;
}

/** Several sources, one after another. Only a range that spans two is copied. */
export function joinSources(parts: readonly ByteSource[]): ByteSource {
  return {
    length: parts.reduce((length, part) => length + part.length, 0),
    subarray(from, to) {
      let start = 0;
      const pieces = parts.flatMap((part) => {
        const [first, end] = [Math.max(from - start, 0), Math.min(to - start, part.length)];
        start += part.length;
        return end > first ? [part.subarray(first, end)] : [];
      });
      return pieces.length === 1 ? pieces[0] : joinBytes(pieces);
    },
  };
}

export function allOf(source: ByteSource): Uint8Array {
  return source.subarray(0, source.length);
}

/** Reads the header. A section is read only when it is asked for. `isChecked` spares reading it all for the checksum. */
export function openContainer<Header>(
  source: ByteSource,
  file: string,
  isChecked = false,
): Container<Header, ByteSource> & { version: number } {
  const fail = (message: string): never => {
    throw new DamagedCheckpoint({ file, message });
  };
  const read = (from: number, length: number): Uint8Array =>
    source.subarray(from, Math.min(from + length, source.length));
  const wordAt = (at: number): number => new DataView(Uint8Array.from(read(at, 4)).buffer).getUint32(0, true);
  if (read(0, SIGNATURE.length).some((byte, index) => byte !== SIGNATURE[index]))
    fail("This is not a Knudsen checkpoint. Check the name of the file.");
  const end = source.length - CRC_BYTES;
  let crc = 0;
  for (const slice of isChecked ? [] : slicesOf(source, end)) crc = CRC32.buf(slice, crc);
  if (end < PREFIX_BYTES || !(isChecked || wordAt(end) === crc >>> 0))
    fail(
      "The checkpoint is cut short or damaged: its checksum does not match. Use an earlier one, or run the case again.",
    );
  const version = wordAt(SIGNATURE.length);
  if (version < 1 || version > CHECKPOINT_VERSION)
    throw new InputError({
      file,
      message: `The checkpoint has format ${version}, and this Knudsen reads up to ${CHECKPOINT_VERSION}. Update Knudsen.`,
    });
  const text = read(PREFIX_BYTES, wordAt(SIGNATURE.length + 4));
  const { header, lengths } = JSON.parse(new TextDecoder().decode(text)) as {
    header: Header;
    lengths: [string, number][];
  };
  const sections: Record<string, ByteSource> = {};
  let at = PREFIX_BYTES + text.length;
  for (const [name, length] of lengths) {
    const start = at;
    sections[name] = { length, subarray: (from, to) => read(start + from, to - from) };
    at += length;
  }
  return { version, header, sections };
}

/** The same with every section read. */
export function decodeContainer<Header>(
  parts: readonly ByteSource[],
  file: string,
): Container<Header> & { version: number } {
  const { sections, ...rest } = openContainer<Header>(joinSources(parts), file);
  return {
    ...rest,
    sections: Object.fromEntries(Object.entries(sections).map(([name, bytes]) => [name, allOf(bytes)])),
  };
}
