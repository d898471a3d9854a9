import { subsetSums } from '../../market/bundle';
import type { WorkBudget } from '../../numerics/budget';
import { type Inequality, Polyhedron, slackAt } from '../../solve/polyhedron';
import { Candidates, marginOf, preference } from './candidates';
import type { MarketTables, TypeTable } from './tables';

/** The inequalities of a polyhedron, newest first. Its descendants share them. */
export interface Path {
  row: Inequality;
  before: Path | undefined;
}

export function pathOf(rows: Inequality[]): Path | undefined {
  let path: Path | undefined;
  for (const row of rows) path = { row, before: path };
  return path;
}

/** All the prices that need be tried. An item that costs more than any v(M) is never sold, whatever its price. */
export function allPrices({ itemCount, types }: MarketTables, budget: WorkBudget): Polyhedron {
  const tops = types.map(type => type.top).filter(top => top > 0);
  const total = 1.25 * itemCount * tops.reduce((a, b) => Math.max(a, b));
  return new Polyhedron(itemCount, { total, least: tops.reduce((a, b) => Math.min(a, b)) }, budget);
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The polyhedron of prices that the search is working on, with what each type may demand there. */
export class Region {
  readonly candidates: Candidates;
  readonly polyhedron: Polyhedron;
  /** Prices well inside it, and the price there of each mask. */
  readonly centre: Float64Array;
  costs: Float64Array = new Float64Array(0);
  private readonly listed: Int32Array;
  private visits = 0;

  constructor(
    market: MarketTables,
    private readonly budget: WorkBudget,
  ) {
    this.polyhedron = allPrices(market, budget);
    this.candidates = new Candidates(market, budget);
    this.centre = new Float64Array(market.itemCount);
    this.listed = new Int32Array(1 << market.itemCount);
  }

  /** False if the polyhedron is proved empty. */
  moveTo(path: Path | undefined): boolean {
    const { polyhedron } = this;
    polyhedron.reset();
    for (let link = path; link; link = link.before) polyhedron.rows.push(link.row);
    if (!polyhedron.solve()) return false;
    polyhedron.save();
    this.findCentre();
    return true;
  }

  /**
   * The deepest point is a corner of the LP, and often a tie for some type. So each price in turn moves to an
   * irrational place near the middle of its range.
   */
  private findCentre(): void {
    const { centre } = this;
    const { rows, point, depth } = this.polyhedron;
    centre.set(point);
    const slacks = rows.map(row => Math.max(0, slackAt(row, this.polyhedron.costs) - (depth * row.scale) / 2));
    for (let item = 0; item < centre.length; item++) {
      let [up, down] = [Infinity, Infinity];
      for (let at = 0; at < rows.length; at++) {
        if ((rows[at].plus >> item) & 1) up = Math.min(up, slacks[at]);
        else if ((rows[at].minus >> item) & 1) down = Math.min(down, slacks[at]);
      }
      const move = (0.3 + 0.4 * ((++this.visits * GOLDEN) % 1)) * (up + down) - down;
      centre[item] = Math.max(0, centre[item] + move);
      for (let at = 0; at < rows.length; at++)
        slacks[at] -= move * (((rows[at].plus >> item) & 1) - ((rows[at].minus >> item) & 1));
    }
    this.costs = subsetSums(centre);
    this.budget.charge(100 + 3 * rows.length * centre.length + this.costs.length);
  }

  /** The candidate with the best utility at the centre. */
  favourite(type: TypeTable, left: number): number {
    const { listed, costs } = this;
    const { values } = type;
    const count = this.candidates.list(type, left, listed);
    let best = listed[0];
    for (let at = 1; at < count; at++)
      if (values[listed[at]] - costs[listed[at]] > values[best] - costs[best]) best = listed[at];
    this.budget.charge(5 + 2 * count);
    return best;
  }

  /** Strikes out `bundle` if it provably never leads all the other candidates by the margin. */
  refute(type: TypeTable, left: number, bundle: number): boolean {
    const { polyhedron, listed } = this;
    const first = polyhedron.rows.length;
    const count = this.candidates.list(type, left, listed) - 1;
    listed[listed.indexOf(bundle)] = listed[count];
    const margin = marginOf(type);
    for (let at = 0; at < count; at++) polyhedron.rows.push(preference(type, bundle, listed[at], margin));
    const rivals: number[] = [];
    if (!polyhedron.solve(true)) {
      for (let k = 0; k < polyhedron.basis.length; k++)
        if (polyhedron.basis[k] >= first && polyhedron.multiplier(k) > 0)
          rivals.push(listed[polyhedron.basis[k] - first]);
    }
    // A proof with no rivals shows the region itself empty. Striking on it could leave a type with no candidate.
    const isRefuted = rivals.length > 0;
    if (isRefuted) this.candidates.strike(type, bundle, rivals);
    polyhedron.restore();
    this.budget.charge(40 + 6 * count);
    return isRefuted;
  }
}
