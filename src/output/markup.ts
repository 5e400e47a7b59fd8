/** Text that stays text in HTML and XML, in an element or an attribute. XML cannot hold most control characters. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A multiple of three, so that the pieces join into one stream. */
const BYTES_A_PIECE = 3 * 8192;

export function* base64Pieces(bytes: Uint8Array): Generator<string> {
  for (let at = 0; at < bytes.length; at += BYTES_A_PIECE) {
    yield btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + BYTES_A_PIECE)));
  }
}
