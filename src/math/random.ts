import { exp, ln } from "./portable.js";

const LAYERS = 128;
/** Where the tail begins, and the area of each layer, for a ziggurat of 128 (Marsaglia and Tsang, 2000). */
const TAIL_START = 3.442619855899;
const LAYER_AREA = 9.91256303526217e-3;

const edges = new Float64Array(LAYERS + 1);
const heights = new Float64Array(LAYERS + 1).fill(1);
edges[1] = TAIL_START;
heights[1] = exp(-0.5 * TAIL_START * TAIL_START);
edges[0] = LAYER_AREA / heights[1];
for (let layer = 2; layer < LAYERS; layer++) {
  heights[layer] = heights[layer - 1] + LAYER_AREA / edges[layer - 1];
  edges[layer] = Math.sqrt(-2 * ln(heights[layer]));
}

function scramble(bits: number): number {
  let mixed = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/** The host's random numbers: xoshiro128++, keyed like the kernel's on (seed, step, stream). */
export class Random {
  private s0 = 0;
  private s1 = 0;
  private s2 = 0;
  private s3 = 0;

  constructor(seed = 0, step = 0, stream = 0) {
    this.open(seed, step, stream);
  }

  open(seed: number, step: number, stream: number): void {
    const word = (index: number): number => {
      const seeded = scramble((seed + Math.imul(index, 0x9e3779b9)) | 0);
      return scramble(scramble((seeded + step) | 0) ^ scramble(stream | 0));
    };
    this.s0 = word(1);
    this.s1 = word(2);
    this.s2 = word(3);
    this.s3 = word(4);
  }

  /** A signed 32-bit integer. */
  bits(): number {
    const { s0, s1 } = this;
    const s2 = this.s2 ^ s0;
    const s3 = this.s3 ^ s1;
    const total = (s0 + this.s3) | 0;
    this.s0 = s0 ^ s3;
    this.s1 = s1 ^ s2;
    this.s2 = s2 ^ (s1 << 9);
    this.s3 = (s3 << 11) | (s3 >>> 21);
    return (((total << 7) | (total >>> 25)) + s0) | 0;
  }

  /** Uniform on (0, 1). */
  uniform(): number {
    return (this.bits() + 2147483648.5) * (1 / 4294967296);
  }

  normal(): number {
    const bits = this.bits();
    const layer = bits & 127;
    const value = ((bits >> 7) + 0.5) * (1 / 16777216) * edges[layer];
    return Math.abs(value) < edges[layer + 1] ? value : this.rareNormal(layer, value);
  }

  private rareNormal(layer: number, value: number): number {
    if (layer > 0) {
      const height = heights[layer] + this.uniform() * (heights[layer + 1] - heights[layer]);
      return height < exp(-0.5 * value * value) ? value : this.normal();
    }
    for (;;) {
      const beyond = -ln(this.uniform()) / TAIL_START;
      if (-2 * ln(this.uniform()) > beyond * beyond) return Math.sign(value) * (TAIL_START + beyond);
    }
  }
}
