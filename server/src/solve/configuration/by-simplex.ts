import { totalOver } from '../../market/bundle';
import type { Bundle } from '../../market/expression';
import { oracleWork } from '../../market/valuations/oracle-work';
import type { Purchase } from '../../market/valuations/ties';
import { type PackingColumn, PackingSimplex } from '../packing';
import { highestSingletonValues } from './by-singletons';
import type { Configuration, ScaledProblem, Share } from './problem';

interface Column extends PackingColumn {
  buyer: number;
  /** The bundle's value. The column's own is 0 while it is ruled out. */
  worth: number;
}

/** The basis inverse takes 8 bytes for each pair of rows. */
const MOST_ROWS = 4500;
const UNSMOOTHED_ROUNDS = 6;
const SMOOTHING = 0.7;

// One simplex serves every solve on this thread: allocating it would cost more than a small solve.
const simplex = new PackingSimplex<Column>();

/** The configuration LP by column generation on our own simplex. Only the latest instance on a thread can be used. */
export class ColumnGeneration {
  readonly itemDuals: Float64Array;
  /** The least upper bound that the last call of `optimise` proved. */
  bound = Infinity;
  private readonly stride: number;
  private readonly tolerance: number;
  /** A buyer gets a row only once it has a column: in a crowd, most never do. */
  private readonly rowOf: number[];
  private pool: Column[] = [];
  /** The duals with the best bound among those that smoothing has tried. */
  private centre: Float64Array;

  constructor(private readonly problem: ScaledProblem) {
    const { groups, itemRoom } = problem;
    this.stride = Math.min(MOST_ROWS, itemRoom.length + groups.length);
    simplex.reset(this.stride);
    for (const room of itemRoom) simplex.addRow(room);
    this.tolerance = 2e-12 * problem.topValue;
    this.rowOf = groups.map(() => -1);
    this.itemDuals = new Float64Array(itemRoom.length);

    // Each item alone to whoever values it most: that is seldom far from the answer.
    const { buyers, values } = highestSingletonValues(groups, itemRoom.length);
    this.centre = values;
    buyers.forEach((buyer, item) => {
      const column = buyer < 0 ? undefined : this.offer(buyer, [item], values[item]);
      if (column && simplex.reducedCost(column) > this.tolerance) simplex.enter(column);
    });
  }

  /**
   * Adds columns until none would gain, and returns the demands that show it. Undefined if it runs out of pivots,
   * or if it stops early because `suffices` accepts its bound and the value of its present solution.
   */
  optimise(suffices?: (bound: number, value: number) => boolean): Purchase[] | undefined {
    const { problem, itemDuals } = this;
    let centreBound = (this.bound = Infinity);
    let pivotsLeft = 2000 + 400 * this.stride;
    for (let round = 0; pivotsLeft-- > 0; round++) {
      while (pivotsLeft > 0 && this.improve()) pivotsLeft--;
      if (suffices?.(this.bound, simplex.objective())) break;
      for (let item = 0; item < itemDuals.length; item++) itemDuals[item] = Math.max(0, simplex.duals[item]);
      this.trim();
      // In a long solve the duals swing widely. Queries near the best duals so far find better columns (Wentges).
      if (round >= UNSMOOTHED_ROUNDS) {
        const duals = this.centre.map((dual, item) => SMOOTHING * dual + (1 - SMOOTHING) * itemDuals[item]);
        const smoothed = problem.demands(duals);
        const bound = problem.boundFrom(duals, smoothed);
        if (bound < centreBound) [this.centre, centreBound] = [duals, bound];
        this.bound = Math.min(this.bound, bound);
        if (this.offerGains(smoothed)) continue;
      }
      const demands = problem.demands(itemDuals);
      this.bound = Math.min(this.bound, problem.boundFrom(itemDuals, demands));
      if (!this.offerGains(demands)) return demands;
    }
    return undefined;
  }

  /** The present solution, in the problem's scaled units. */
  shares(): (Share & { value: number })[] {
    return simplex
      .solution()
      .map(({ column: { buyer, bundle, value }, level }) => ({ buyer, bundle, value, weight: level }));
  }

  /** Makes some columns worthless, and restores the others. The basis stays feasible, so the next solve starts there. */
  ruleOut(isRuledOut: (buyer: number, bundle: Bundle) => boolean): void {
    const valueOf = ({ buyer, bundle, worth }: Column): number => (isRuledOut(buyer, bundle) ? 0 : worth);
    for (const column of this.pool) column.value = valueOf(column);
    simplex.revalue(valueOf);
  }

  private offer(buyer: number, bundle: Bundle, value: number): Column | undefined {
    const { rowOf } = this;
    if (rowOf[buyer] < 0 && simplex.size === this.stride) return undefined;
    if (rowOf[buyer] < 0) rowOf[buyer] = simplex.addRow(this.problem.buyerRoom[buyer]);
    const column = { buyer, bundle, value, worth: value, row: rowOf[buyer] };
    this.pool.push(column);
    return column;
  }

  /** Offers those bundles that would gain at the present duals, and says whether there were any. */
  private offerGains(demands: Purchase[]): boolean {
    const before = this.pool.length;
    demands.forEach(({ bundle, value }, buyer) => {
      const row = this.rowOf[buyer];
      const gain = value - totalOver(bundle, this.itemDuals) - (row < 0 ? 0 : simplex.duals[row]);
      if (gain > 2 * this.tolerance && bundle.length > 0) this.offer(buyer, bundle, value);
    });
    return this.pool.length > before;
  }

  /** One pivot on the most promising known column or slack; false when none would gain. */
  private improve(): boolean {
    const { pool, tolerance } = this;
    let bestColumn: Column | undefined;
    let bestRow = -1;
    let bestPromise = 0;
    for (const column of pool) {
      const gain = simplex.reducedCost(column);
      // Gain per unit of length, a cheap stand-in for the steepest edge.
      if (gain > tolerance && gain * gain > bestPromise * (column.bundle.length + 1)) {
        bestPromise = (gain * gain) / (column.bundle.length + 1);
        bestColumn = column;
      }
    }
    for (let row = 0; row < simplex.size; row++) {
      const gain = -simplex.duals[row];
      if (gain > tolerance && gain * gain > bestPromise) {
        bestPromise = gain * gain;
        bestRow = row;
      }
    }
    if (bestRow >= 0) simplex.loosen(bestRow);
    else if (bestColumn) simplex.enter(bestColumn);
    oracleWork.charge(4 * pool.length + simplex.size ** 2 / 2);
    return bestPromise > 0;
  }

  /** Every pivot prices the whole pool, so columns far from paying are dropped. */
  private trim(): void {
    if (this.pool.length <= 4 * simplex.size) return;
    this.pool = this.pool
      .map(column => ({ column, gain: simplex.reducedCost(column) }))
      .sort((a, b) => b.gain - a.gain)
      .slice(0, 2 * simplex.size)
      .map(entry => entry.column);
  }
}

/** Undefined when the answer fails its check. */
export function solveBySimplex(problem: ScaledProblem): Configuration | undefined {
  const generation = new ColumnGeneration(problem);
  const demands = generation.optimise();
  if (!demands) return undefined;
  const shares = generation.shares();
  const value = shares.reduce((total, share) => total + share.value * share.weight, 0);
  return problem.certify(shares, value, generation.itemDuals, demands, 1e-9);
}
