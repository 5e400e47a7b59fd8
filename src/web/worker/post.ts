import type { Notice } from "../protocol.js";

export function post(notice: Notice): void {
  self.postMessage(notice);
}

export async function bytesOf(blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await blob.arrayBuffer());
}
