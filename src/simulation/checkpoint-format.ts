// The container of a checkpoint: a signature, the format's version, a JSON header, named sections of bytes, a CRC-32.
// docs/checkpoints.md describes it. A change to any stored record needs a new version and a migration here.
import CRC32 from "crc-32";
import { InputError } from "../case/errors.js";

export const CHECKPOINT_VERSION = 1;

const SIGNATURE = new TextEncoder().encode("KNUDSEN\0");
const PREFIX_BYTES = 16;
const CRC_BYTES = 4;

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

/** The pieces of the file, in order. Sections are passed through, not copied. */
export function encodeContainer<Header>({ header, sections }: Container<Header>): Uint8Array[] {
  const lengths = Object.entries(sections).map(([name, bytes]) => [name, bytes.length]);
  const text = new TextEncoder().encode(JSON.stringify({ header, lengths }));
  const parts = [SIGNATURE, wordsOf(CHECKPOINT_VERSION, text.length), text, ...Object.values(sections)];
  return [...parts, wordsOf(parts.reduce((crc, part) => CRC32.buf(part, crc), 0))];
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => {
    bytes.set(part, at);
    return at + part.length;
  }, 0);
  return bytes;
}

export function decodeContainer<Header>(bytes: Uint8Array, file: string): Container<Header> {
  const fail = (message: string): never => {
    throw new DamagedCheckpoint({ file, message });
  };
  if (bytes.subarray(0, SIGNATURE.length).some((byte, index) => byte !== SIGNATURE[index]))
    fail("This is not a Knudsen checkpoint. Check the name of the file.");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = bytes.length - CRC_BYTES;
  if (end < PREFIX_BYTES || view.getInt32(end, true) !== CRC32.buf(bytes.subarray(0, end))) {
    fail(
      "The checkpoint is cut short or damaged: its checksum does not match. Use an earlier one, or run the case again.",
    );
  }
  const version = view.getUint32(SIGNATURE.length, true);
  if (version !== CHECKPOINT_VERSION)
    throw new InputError({
      file,
      message: `The checkpoint has format ${version}, and this Knudsen reads up to ${CHECKPOINT_VERSION}. Update Knudsen.`,
    });
  let at = PREFIX_BYTES + view.getUint32(SIGNATURE.length + 4, true);
  const { header, lengths } = JSON.parse(new TextDecoder().decode(bytes.subarray(PREFIX_BYTES, at))) as {
    header: Header;
    lengths: [string, number][];
  };
  const sections: Record<string, Uint8Array> = {};
  for (const [name, length] of lengths) {
    sections[name] = bytes.subarray(at, at + length);
    at += length;
  }
  return { header, sections };
}
