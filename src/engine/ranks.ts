/**
 * The processes that share one domain, as MPI joins them. Every rank must make the same calls in the same order, except
 * `send` and `receive`. Lengths are in words of 32 bits.
 */
export interface Ranks {
  readonly rank: number;
  readonly size: number;
  /** Gives every rank the words of rank 0. */
  broadcast(words: Uint32Array): void;
  /** Replaces each entry with its sum over the ranks. */
  add(values: Float64Array | BigInt64Array): void;
  /** Rank r has the words from `bounds[r]` to `bounds[r + 1]`, and gets the rest. */
  share(words: Uint32Array, bounds: readonly number[]): void;
  /** Each rank sends an equal part to every rank, and gets theirs in order. */
  swap(sent: Uint32Array): Uint32Array;
  /** The same for parts of these lengths. */
  exchange(sent: Uint32Array, sentLengths: readonly number[], received: Uint32Array, lengths: readonly number[]): void;
  /** To rank 0, and there from a rank. */
  send(words: Uint32Array): void;
  receive(rank: number, words: Uint32Array): void;
}

/** Where each part starts, and where the last ends. */
export function boundsOf(lengths: Iterable<number>): number[] {
  const bounds = [0];
  for (const length of lengths) bounds.push(bounds[bounds.length - 1] + length);
  return bounds;
}
