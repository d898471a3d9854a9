import { lowestBit } from '../market/bundle';
import type { WorkBudget } from '../numerics/budget';

/** p(plus) − p(minus) ≤ limit, for two disjoint masks of items. Its slack is measured in units of `scale`. */
export interface Inequality {
  plus: number;
  minus: number;
  limit: number;
  scale: number;
}

/** A smaller violation, as a share of the row's scale, is taken for rounding. */
const ROUNDING = 2e-15;
const PIVOTS_PER_ITEM = 12;

export function reverseOf({ plus, minus, limit, scale }: Inequality): Inequality {
  return { plus: minus, minus: plus, limit: -limit, scale };
}

export function slackAt({ plus, minus, limit }: Inequality, costs: Float64Array): number {
  return limit - costs[plus] + costs[minus];
}

/**
 * A polyhedron of prices, with a dual simplex for its deepest point: maximise r with a·p + r·scale ≤ limit in every
 * row. The coefficients are 0 and ±1, so the basis inverse is kept exactly, as whole numbers over a determinant
 * (Bareiss). Up to 12 items their products stay below 2^53. Rounding can spoil the point, but not a proof of emptiness.
 */
export class Polyhedron {
  /** Rows may be pushed between solves. To take any away, `restore` a `save`. */
  readonly rows: Inequality[] = [];
  /** After a solve: the point, the price there of each mask, and r. */
  readonly point: Float64Array;
  readonly costs: Float64Array;
  depth = 0;
  /** Positions in `rows`. After a proof of emptiness, those with a positive `multiplier` contradict each other. */
  readonly basis: Int32Array;
  private readonly size: number;
  /** Of the basic rows (a, 1). The entry for basis position k and variable j is at k·size + j. */
  private readonly inverse: Float64Array;
  private determinant = 1;
  private readonly scratch: Float64Array;
  private readonly saved: { rows: number; determinant: number; basis: Int32Array; inverse: Float64Array };

  /** The polyhedron starts as the non-negative prices whose total is at most `total`. */
  constructor(
    private readonly itemCount: number,
    { total, least }: { total: number; least: number },
    private readonly budget: WorkBudget,
  ) {
    const size = (this.size = itemCount + 1);
    this.point = new Float64Array(itemCount);
    this.costs = new Float64Array(1 << itemCount);
    this.basis = new Int32Array(size);
    this.inverse = new Float64Array(size * size);
    this.scratch = new Float64Array(size);
    this.saved = { rows: 0, determinant: 1, basis: this.basis.slice(), inverse: this.inverse.slice() };
    for (let item = 0; item < itemCount; item++) this.rows.push({ plus: 0, minus: 1 << item, limit: 0, scale: least });
    this.rows.push({ plus: (1 << itemCount) - 1, minus: 0, limit: total, scale: total });
    this.reset();
  }

  /** Keeps only the first rows, which the constructor made. */
  reset(): void {
    const { size, itemCount, inverse } = this;
    this.rows.length = this.determinant = size;
    inverse.fill(1);
    for (let k = 0; k < size; k++) this.basis[k] = k;
    for (let k = 0; k < itemCount; k++) inverse[k * size + k] = -itemCount;
  }

  save(): void {
    const { saved } = this;
    saved.rows = this.rows.length;
    saved.determinant = this.determinant;
    saved.basis.set(this.basis);
    saved.inverse.set(this.inverse);
  }

  restore(): void {
    const { saved, rows } = this;
    while (rows.length > saved.rows) rows.pop();
    this.determinant = saved.determinant;
    this.basis.set(saved.basis);
    this.inverse.set(saved.inverse);
  }

  multiplier(position: number): number {
    return this.inverse[position * this.size + this.itemCount];
  }

  /** False only with a proof that the polyhedron is empty. With `anyPoint`, the first point inside it will do. */
  solve(anyPoint = false): boolean {
    const { rows, costs, size } = this;
    for (let pivots = 0; ; pivots++) {
      this.budget.charge(2 * size * size + costs.length / 2 + 2 * rows.length);
      this.findDepth();
      if (this.depth < 0 && this.provesEmpty()) return false;
      this.findPoint();
      const wanted = anyPoint ? Math.min(0, this.depth) : this.depth;
      let entering = -1;
      let least = wanted - ROUNDING;
      for (let at = 0; at < rows.length; at++) {
        const slack = slackAt(rows[at], costs);
        if (slack >= least * rows[at].scale || this.basis.includes(at)) continue;
        least = slack / rows[at].scale;
        entering = at;
      }
      if (entering < 0 || pivots >= PIVOTS_PER_ITEM * size) return true;
      this.enter(entering);
    }
  }

  private findDepth(): void {
    let limits = 0;
    let scales = 0;
    for (let k = 0; k < this.size; k++) {
      const row = this.rows[this.basis[k]];
      limits += this.multiplier(k) * row.limit;
      scales += this.multiplier(k) * row.scale;
    }
    this.depth = limits / scales;
  }

  /** a·p for each basic row. That of the largest scale follows from the others, as its rounding would swamp them. */
  private findLevels(): Float64Array {
    const { size, scratch: levels } = this;
    let largest = 0;
    let most = 0;
    for (let k = 0; k < size; k++) {
      const { limit, scale } = this.rows[this.basis[k]];
      levels[k] = limit - this.depth * scale;
      if (this.multiplier(k) * scale <= most) continue;
      most = this.multiplier(k) * scale;
      largest = k;
    }
    let others = 0;
    for (let k = 0; k < size; k++) if (k !== largest) others += this.multiplier(k) * levels[k];
    levels[largest] = -others / this.multiplier(largest);
    return levels;
  }

  private findPoint(): void {
    const { size, itemCount, inverse, point, costs } = this;
    const levels = this.findLevels();
    for (let item = 0; item < itemCount; item++) point[item] = 0;
    for (let k = 0; k < size; k++) {
      const level = levels[k] / this.determinant;
      for (let item = 0; item < itemCount; item++) point[item] += level * inverse[k * size + item];
    }
    for (let item = 0, half = 1; item < itemCount; item++, half <<= 1)
      for (let mask = 0; mask < half; mask++) costs[half + mask] = costs[mask] + point[item];
  }

  /**
   * Checks Farkas's certificate afresh: y ≥ 0 and y·a = 0 in whole numbers, and y·limit < 0 by more than the rounding
   * error of that sum can be.
   */
  private provesEmpty(): boolean {
    const { size, scratch: sums } = this;
    let total = 0;
    let magnitude = 0;
    for (let item = 0; item < size; item++) sums[item] = 0;
    for (let k = 0; k < size; k++) {
      const { plus, minus, limit } = this.rows[this.basis[k]];
      const y = this.multiplier(k);
      if (y < 0 || !Number.isInteger(y)) return false;
      total += y * limit;
      magnitude += y * Math.abs(limit);
      for (let item = 0; item < this.itemCount; item++)
        sums[item] += y * (((plus >> item) & 1) - ((minus >> item) & 1));
    }
    for (let item = 0; item < size; item++) if (sums[item] !== 0) return false;
    return total < -size * Number.EPSILON * magnitude;
  }

  private enter(entering: number): void {
    const { size, itemCount, inverse, scratch: direction, determinant } = this;
    const { plus, minus } = this.rows[entering];
    let leaving = -1;
    for (let k = 0; k < size; k++) {
      let rate = inverse[k * size + itemCount];
      for (let rest = plus; rest !== 0; rest &= rest - 1) rate += inverse[k * size + lowestBit(rest)];
      for (let rest = minus; rest !== 0; rest &= rest - 1) rate -= inverse[k * size + lowestBit(rest)];
      direction[k] = rate;
      // The rates add up to the determinant, so one of them is positive.
      if (rate > 0 && (leaving < 0 || this.multiplier(k) * direction[leaving] < this.multiplier(leaving) * rate))
        leaving = k;
    }
    const pivot = direction[leaving];
    for (let k = 0; k < size; k++) {
      if (k === leaving || (direction[k] === 0 && pivot === determinant)) continue;
      for (let j = 0; j < size; j++)
        inverse[k * size + j] =
          (inverse[k * size + j] * pivot - inverse[leaving * size + j] * direction[k]) / determinant;
    }
    this.determinant = pivot;
    this.basis[leaving] = entering;
  }
}
