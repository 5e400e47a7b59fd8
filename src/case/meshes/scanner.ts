// Reads words and numbers straight from the bytes of a text mesh, which may be too long for a string.
import { decodeText } from "../decode.js";
import { InputError } from "../errors.js";
import { readNumber } from "../units.js";
import { FARTHEST } from "./triangles.js";

const code = (character: string): number => character.charCodeAt(0);
const [NEWLINE, RETURN, SPACE, HASH, PLUS, MINUS, POINT, SLASH, ZERO, BACKSLASH] = [..."\n\r #+-./0\\"].map(code);
const LOWER_E = code("e");
/** The bit that makes an ASCII letter lower case. */
const LOWER = 32;
/** The powers of ten that an f64 holds exactly. With such a power and 15 digits, one division rounds as `Number` does. */
const POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const LONGEST_NAME = 200;

export class Scanner {
  /** The bounds of the last word. */
  private start = 0;
  private at = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: string,
  ) {
    if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) this.at = 3;
  }

  get word(): string {
    return new TextDecoder().decode(this.bytes.subarray(this.start, Math.min(this.at, this.start + 40)));
  }

  /** Moves to the next word, on this line or a later one. Returns false at the end. */
  next(): boolean {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] <= SPACE) at++;
    this.start = at;
    while (at < bytes.length && bytes[at] > SPACE) at++;
    this.at = at;
    return at > this.start;
  }

  /** The same within a line, up to a comment. A backslash continues the line. */
  nextOnLine(): boolean {
    const { bytes } = this;
    while (bytes[this.at] <= SPACE && bytes[this.at] !== NEWLINE && bytes[this.at] !== RETURN) this.at++;
    if (!(bytes[this.at] > SPACE) || bytes[this.at] === HASH) return false;
    this.next();
    return this.is("\\") && bytes[this.start] === BACKSLASH ? this.next() : true;
  }

  /** Whether the word is this one, in any letter case. */
  is(word: string): boolean {
    if (this.at - this.start !== word.length) return false;
    for (let index = 0; index < word.length; index++)
      if ((this.bytes[this.start + index] | LOWER) !== (word.charCodeAt(index) | LOWER)) return false;
    return true;
  }

  skipLine(): void {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] !== NEWLINE && bytes[this.at] !== RETURN) this.at++;
  }

  restOfLine(): string {
    const from = this.at;
    this.skipLine();
    const bytes = this.bytes.subarray(from, Math.min(this.at, from + LONGEST_NAME)).filter((byte) => byte > 0);
    return decodeText(bytes, this.file)
      .replace(/[\p{Cc}\uFFFD]/gu, " ")
      .trim();
  }

  coordinate(): number {
    if (!this.nextOnLine())
      this.fail("A point needs three coordinates. The file is cut short or damaged: export it again.");
    const value = this.plainNumber() ?? readNumber(this.word) ?? Number.NaN;
    if (Math.abs(value) <= FARTHEST) return value;
    const fault = Number.isNaN(value) ? "is not a number (NaN)" : "is too large";
    return this.fail(`The coordinate "${this.word}" ${fault}. Repair the model, and export it again.`);
  }

  /** The whole number before any slash, or NaN. */
  index(): number {
    const { bytes } = this;
    const first = this.start + Number(bytes[this.start] === MINUS);
    let value = 0;
    let at = first;
    for (; at < this.at && bytes[at] !== SLASH; at++)
      value = bytes[at] >= ZERO && bytes[at] <= ZERO + 9 ? 10 * value + bytes[at] - ZERO : Number.NaN;
    return at === first ? Number.NaN : first > this.start ? -value : value;
  }

  fail(message: string): never {
    let line = 1;
    for (let at = this.bytes.indexOf(NEWLINE); at >= 0 && at < this.start; at = this.bytes.indexOf(NEWLINE, at + 1))
      line++;
    throw new InputError({ file: this.file, line, message });
  }

  /** The word as a decimal of the usual form. Any other is left to the slower reader. */
  private plainNumber(): number | undefined {
    const { bytes, start, at: end } = this;
    let at = start + Number(bytes[start] === MINUS || bytes[start] === PLUS);
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        mantissa = 10 * mantissa + digit;
        digits++;
      } else if (bytes[at] === POINT && point < 0) point = digits;
      else break;
    }
    let power = 0;
    if (at < end) {
      const sign = bytes[at + 1];
      if ((bytes[at] | LOWER) !== LOWER_E) return undefined;
      at += sign === MINUS || sign === PLUS ? 2 : 1;
      if (at === end) return undefined;
      for (; at < end; at++)
        power = bytes[at] >= ZERO && bytes[at] <= ZERO + 9 ? 10 * power + bytes[at] - ZERO : Number.NaN;
      if (sign === MINUS) power = -power;
    }
    if (point >= 0) power -= digits - point;
    if (digits === 0 || !(Math.abs(power) < POWERS.length)) return undefined;
    // Past 15 digits the last bit may differ from the nearest, which no mesh depends on.
    const value = power < 0 ? mantissa / POWERS[-power] : mantissa * POWERS[power];
    return bytes[start] === MINUS ? -value : value;
  }
}
