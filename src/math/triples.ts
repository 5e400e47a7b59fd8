const scratch = new Float64Array(3);
const words = new Int32Array(scratch.buffer);

function hashOf(a: number, b: number, c: number): number {
  // Adding zero makes −0 the same as 0.
  scratch[0] = a + 0;
  scratch[1] = b + 0;
  scratch[2] = c + 0;
  let hash = 0;
  for (let word = 0; word < 6; word++) {
    hash = Math.imul(hash ^ words[word], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** Numbers distinct triples in the order that they are first seen. A Map of millions would need a string for each. */
export class Triples {
  count = 0;
  private values = new Float64Array(3 * 64);
  /** One more than the number of the triple in each slot. At most half are taken. */
  private slots = new Int32Array(128);

  /** The triples so far, one after another. */
  get all(): Float64Array {
    return this.values.subarray(0, 3 * this.count);
  }

  numberOf(a: number, b: number, c: number): number {
    if (3 * this.count === this.values.length) this.grow();
    const slot = this.slotOf(a, b, c);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    const at = 3 * this.count;
    this.values[at] = a;
    this.values[at + 1] = b;
    this.values[at + 2] = c;
    this.slots[slot] = ++this.count;
    return this.count - 1;
  }

  private slotOf(a: number, b: number, c: number): number {
    const { slots, values } = this;
    const mask = slots.length - 1;
    for (let slot = hashOf(a, b, c) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * (slots[slot] - 1);
      if (at < 0 || (values[at] === a && values[at + 1] === b && values[at + 2] === c)) return slot;
    }
  }

  private grow(): void {
    const old = this.values;
    this.values = new Float64Array(2 * old.length);
    this.values.set(old);
    this.slots = new Int32Array(2 * this.slots.length);
    for (let index = 0; index < this.count; index++)
      this.slots[this.slotOf(old[3 * index], old[3 * index + 1], old[3 * index + 2])] = index + 1;
  }
}
