/** A multiple of three, so that the pieces join into one stream. */
const BYTES_A_PIECE = 3 * 8192;

export function* base64Pieces(bytes: Uint8Array): Generator<string> {
  for (let at = 0; at < bytes.length; at += BYTES_A_PIECE) {
    yield btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + BYTES_A_PIECE)));
  }
}

/** It throws on text that is not base64. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
  return bytes;
}
