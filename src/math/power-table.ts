import { pow } from "./portable.js";

/** The top bits of the mantissa pick a step, and the rest interpolate. An enum, so that the bundler inlines them. */
enum Mantissa {
  steps = 512,
  restBits = 14,
}

const scratch = new Float32Array(1);
const scratchBits = new Int32Array(scratch.buffer);

/** x^exponent for positive f32 x, to 1e-7, from one table for its binary exponent and one for its mantissa. */
export class PowerTable {
  private static readonly known = new Map<number, PowerTable>();
  private readonly octaves: Float64Array;
  private readonly mantissas: Float64Array;

  private constructor(exponent: number) {
    this.octaves = Float64Array.from({ length: 256 }, (_, biased) => pow(2, (biased - 127) * exponent));
    this.mantissas = Float64Array.from({ length: Mantissa.steps + 1 }, (_, step) =>
      pow(1 + step / Mantissa.steps, exponent),
    );
  }

  static of(exponent: number): PowerTable {
    const table = PowerTable.known.get(exponent) ?? new PowerTable(exponent);
    PowerTable.known.set(exponent, table);
    return table;
  }

  /** The power of the f32 with these bits. */
  ofBits(bits: number): number {
    const step = (bits >> Mantissa.restBits) & (Mantissa.steps - 1);
    const low = this.mantissas[step];
    const share = (bits & ((1 << Mantissa.restBits) - 1)) * (1 / (1 << Mantissa.restBits));
    return this.octaves[(bits >> 23) & 255] * (low + share * (this.mantissas[step + 1] - low));
  }

  at(value: number): number {
    scratch[0] = value;
    return this.ofBits(scratchBits[0]);
  }
}
