import type { AdjustableInflow } from './adjustments';
import type { CubePoint } from './cube';
import type { Lots } from './lots';

/** Drawn types' virtual values as functions of the amounts that adjust their flows, in flat arrays for speed. */
export class TrainingSet {
  private readonly worths: number[] = [];
  private readonly firstInflow = [0];
  private readonly rates: number[] = [];
  private readonly isFlowing: boolean[] = [];
  /** By inflow and lot, how much more the other type values the lot. */
  private readonly differences: number[] = [];
  private readonly firstTerm = [0];
  private readonly indices: number[] = [];
  private readonly coefficients: number[] = [];

  constructor(private readonly lots: Lots) {}

  /** The mean worth of a lot that has any. */
  typicalWorth(): number {
    const positive = this.worths.filter(worth => worth > 0);
    return positive.reduce((a, b) => a + b, 0) / positive.length || 1;
  }

  /** The type's own amounts start at `offset`. */
  add(type: CubePoint, inflows: AdjustableInflow[], offset: number): void {
    const own = this.lots.worthOf(type.valuation);
    for (const worth of own) this.worths.push(worth);
    for (const { point, rate, terms } of inflows) {
      const other = this.lots.worthOf(type.at(point));
      for (let lot = 0; lot < own.length; lot++) this.differences.push(other[lot] - own[lot]);
      for (const [index, coefficient] of terms) {
        this.indices.push(offset + index);
        this.coefficients.push(coefficient);
      }
      this.rates.push(rate);
      this.isFlowing.push(false);
      this.firstTerm.push(this.indices.length);
    }
    this.firstInflow.push(this.rates.length);
  }

  writeVirtual(type: number, amounts: Float64Array, virtual: Float64Array): void {
    const { worths, firstInflow, rates, differences, firstTerm, indices, coefficients, isFlowing } = this;
    const count = virtual.length;
    for (let lot = 0; lot < count; lot++) virtual[lot] = worths[type * count + lot];
    for (let inflow = firstInflow[type]; inflow < firstInflow[type + 1]; inflow++) {
      let rate = rates[inflow];
      for (let at = firstTerm[inflow]; at < firstTerm[inflow + 1]; at++)
        rate += coefficients[at] * amounts[indices[at]];
      isFlowing[inflow] = rate >= 0;
      if (rate > 0) for (let lot = 0; lot < count; lot++) virtual[lot] -= rate * differences[inflow * count + lot];
    }
  }

  /** Adds `weight` times the gradient of the type's virtual value for the lot, where that was last written. */
  addGradient(type: number, lot: number, weight: number, gradient: Float64Array): void {
    const { firstInflow, differences, firstTerm, indices, coefficients, isFlowing } = this;
    for (let inflow = firstInflow[type]; inflow < firstInflow[type + 1]; inflow++) {
      const slope = isFlowing[inflow] ? weight * differences[inflow * this.lots.count + lot] : 0;
      if (slope === 0) continue;
      for (let at = firstTerm[inflow]; at < firstTerm[inflow + 1]; at++)
        gradient[indices[at]] -= coefficients[at] * slope;
    }
  }
}
