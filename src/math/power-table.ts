import { pow } from "./portable.js";

const MANTISSA_BITS = 9;
const STEPS = 1 << MANTISSA_BITS;
const REST_BITS = 23 - MANTISSA_BITS;

const scratch = new Float32Array(1);
const scratchBits = new Int32Array(scratch.buffer);

/** x^exponent for positive f32 x, to 1e-7, from one table for its binary exponent and one for its mantissa. */
export class PowerTable {
  private static readonly known = new Map<number, PowerTable>();
  private readonly octaves: Float64Array;
  private readonly mantissas: Float64Array;

  private constructor(exponent: number) {
    this.octaves = Float64Array.from({ length: 256 }, (_, biased) => pow(2, (biased - 127) * exponent));
    this.mantissas = Float64Array.from({ length: STEPS + 1 }, (_, step) => pow(1 + step / STEPS, exponent));
  }

  static of(exponent: number): PowerTable {
    const table = PowerTable.known.get(exponent) ?? new PowerTable(exponent);
    PowerTable.known.set(exponent, table);
    return table;
  }

  /** The power of the f32 with these bits. */
  ofBits(bits: number): number {
    const step = (bits >> REST_BITS) & (STEPS - 1);
    const low = this.mantissas[step];
    const share = (bits & ((1 << REST_BITS) - 1)) * (1 / (1 << REST_BITS));
    return this.octaves[(bits >> 23) & 255] * (low + share * (this.mantissas[step + 1] - low));
  }

  at(value: number): number {
    scratch[0] = value;
    return this.ofBits(scratchBits[0]);
  }
}
