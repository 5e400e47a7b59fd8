// A table in time, read as its mean over each step, so that a pulse gives all its gas however short it is.
import { valueOn } from "../../case/boundaries.js";
import type { Curve } from "../../case/types.js";

export class Timetable {
  private readonly rows: Curve;
  /** From time zero to each row. */
  private readonly integrals = [0];

  constructor(
    curve: Curve,
    private readonly period?: number,
  ) {
    this.rows = [[0, curve[0][1]], ...curve];
    for (const [row, [time, value]] of curve.entries())
      this.integrals.push(this.integrals[row] + ((time - this.rows[row][0]) * (value + this.rows[row][1])) / 2);
  }

  meanOver(from: number, to: number): number {
    const { period } = this;
    if (!period) return (this.integralTo(to) - this.integralTo(from)) / (to - from);
    const [first, last] = [Math.floor(from / period), Math.floor(to / period)];
    const whole = (last - first) * this.integralTo(period);
    return (
      Math.max(whole + this.integralTo(to - last * period) - this.integralTo(from - first * period), 0) / (to - from)
    );
  }

  private integralTo(time: number): number {
    const { rows } = this;
    let [row, end] = [0, rows.length];
    while (end - row > 1) {
      const middle = (row + end) >> 1;
      if (rows[middle][0] <= time) row = middle;
      else end = middle;
    }
    return this.integrals[row] + ((time - rows[row][0]) * (rows[row][1] + valueOn(rows.slice(row, row + 2), time))) / 2;
  }
}
