// The container of a checkpoint: a signature, the format's version, a JSON header, named sections of bytes, a CRC-32.
// docs/checkpoints.md describes it.
import CRC32 from "crc-32";
import { InputError } from "../case/errors.js";

export const CHECKPOINT_VERSION = 2;

const SIGNATURE = new TextEncoder().encode("KNUDSEN\0");
const PREFIX_BYTES = 16;
const CRC_BYTES = 4;
/** The checksum's library counts bytes in 32 bits. */
const CRC_SLICE = 2 ** 28;

/** A checkpoint whose bytes are not those that were written. An earlier one may still serve. */
export class DamagedCheckpoint extends InputError {}

export interface Container<Header> {
  header: Header;
  sections: Record<string, Uint8Array>;
}

function wordsOf(...values: number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  for (const [index, value] of values.entries()) new DataView(bytes.buffer).setUint32(4 * index, value, true);
  return bytes;
}

function checksumOf(parts: readonly Uint8Array[]): number {
  let crc = 0;
  for (const part of parts)
    for (let at = 0; at < part.length; at += CRC_SLICE) crc = CRC32.buf(part.subarray(at, at + CRC_SLICE), crc);
  return crc;
}

/** The pieces of the file, in order. Sections are passed through, not copied. */
export function encodeContainer<Header>({ header, sections }: Container<Header>): Uint8Array[] {
  const lengths = Object.entries(sections).map(([name, bytes]) => [name, bytes.length]);
  const text = new TextEncoder().encode(JSON.stringify({ header, lengths }));
  const parts = [SIGNATURE, wordsOf(CHECKPOINT_VERSION, text.length), text, ...Object.values(sections)];
  return [...parts, wordsOf(checksumOf(parts))];
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => {
    bytes.set(part, at);
    return at + part.length;
  }, 0);
  return bytes;
}

/** The pieces that hold a range of the bytes. */
function piecesBetween(parts: readonly Uint8Array[], from: number, to: number): Uint8Array[] {
  let start = 0;
  return parts.flatMap((part) => {
    const piece = part.subarray(Math.max(from - start, 0), Math.max(to - start, 0));
    start += part.length;
    return piece.length > 0 ? [piece] : [];
  });
}

/** The file may be in pieces of any sizes, and larger than one array can be. Only a section that spans two is copied. */
export function decodeContainer<Header>(
  parts: readonly Uint8Array[],
  file: string,
): Container<Header> & { version: number } {
  const fail = (message: string): never => {
    throw new DamagedCheckpoint({ file, message });
  };
  const read = (from: number, length: number): Uint8Array => {
    const pieces = piecesBetween(parts, from, from + length);
    return pieces.length === 1 ? pieces[0] : joinBytes(pieces);
  };
  const wordAt = (at: number): number => new DataView(Uint8Array.from(read(at, 4)).buffer).getUint32(0, true);
  if (read(0, SIGNATURE.length).some((byte, index) => byte !== SIGNATURE[index]))
    fail("This is not a Knudsen checkpoint. Check the name of the file.");
  const end = parts.reduce((length, part) => length + part.length, 0) - CRC_BYTES;
  if (end < PREFIX_BYTES || wordAt(end) !== checksumOf(piecesBetween(parts, 0, end)) >>> 0)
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
  const sections: Record<string, Uint8Array> = {};
  let at = PREFIX_BYTES + text.length;
  for (const [name, length] of lengths) {
    sections[name] = read(at, length);
    at += length;
  }
  return { version, header, sections };
}
