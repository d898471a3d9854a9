import { mix } from '../numerics/random';

/** A variable that uses one unit of `row`, and of each row in `bundle`. */
export interface PackingColumn {
  row: number;
  bundle: readonly number[];
  value: number;
}

const PIVOT = 1e-9;
const ZERO = 1e-13;
/** Each capacity is raised by a different tiny amount, so that degenerate pivots cannot cycle. */
const PERTURBATION = 1e-11;

/**
 * A revised simplex for: maximise value·x with Ax ≤ capacities, where A holds zeros and ones and the caller
 * brings the columns. It keeps the basis inverse whole, which is quickest for a few hundred rows.
 * It checks nothing: the caller must.
 */
export class PackingSimplex<Column extends PackingColumn> {
  size = 0;
  /** By row. */
  duals = new Float64Array(0);
  private capacities = new Float64Array(0);
  private levels = new Float64Array(0);
  private direction = new Float64Array(0);
  /** The positions at which the direction is not zero, and its entries there. */
  private nonZero = new Int32Array(0);
  private rates = new Float64Array(0);
  /** The entry for basis position i and row r is at r·stride + i. */
  private inverse = new Float64Array(0);
  private stride = 0;
  private basis: (Column | undefined)[] = [];

  /** Starts a program with no rows, and room for `mostRows`. */
  reset(mostRows: number): void {
    [this.size, this.stride, this.basis] = [0, mostRows, []];
    if (mostRows <= this.duals.length) return;
    [this.duals, this.capacities, this.levels, this.direction] = [0, 1, 2, 3].map(() => new Float64Array(mostRows));
    this.nonZero = new Int32Array(mostRows);
    this.rates = new Float64Array(mostRows);
    this.inverse = new Float64Array(mostRows * mostRows);
  }

  /** No column so far may use the new row. Capacities should be near 1 or above. */
  addRow(capacity: number): number {
    const { inverse, stride } = this;
    const row = this.size++;
    for (let other = 0; other < row; other++) inverse[other * stride + row] = inverse[row * stride + other] = 0;
    inverse[row * stride + row] = 1;
    this.duals[row] = 0;
    this.capacities[row] = capacity;
    this.levels[row] = capacity + PERTURBATION * (1.5 + mix(0, row) / 2 ** 32);
    this.basis.push(undefined);
    return row;
  }

  reducedCost({ row, bundle, value }: PackingColumn): number {
    let cost = value - this.duals[row];
    for (let at = 0; at < bundle.length; at++) cost -= this.duals[bundle[at]];
    return cost;
  }

  enter(column: Column): void {
    this.pivot(column, column);
  }

  /** Lets a row's slack into the basis, for when its dual has turned negative. */
  loosen(row: number): void {
    this.pivot({ row, bundle: [], value: 0 }, undefined);
  }

  /** Gives the basic columns new values, and the duals that go with them. */
  revalue(valueOf: (column: Column) => number): void {
    const { inverse, stride, size, duals } = this;
    duals.fill(0, 0, size);
    this.basis.forEach((column, position) => {
      const value = column ? (column.value = valueOf(column)) : 0;
      if (value !== 0) for (let row = 0; row < size; row++) duals[row] += value * inverse[row * stride + position];
    });
  }

  /** The value of the basic solution. */
  objective(): number {
    let total = 0;
    for (let row = 0; row < this.size; row++) total += this.duals[row] * this.capacities[row];
    return total;
  }

  private pivot(entering: PackingColumn, column: Column | undefined): void {
    const { inverse, stride, size, direction, levels, duals, nonZero, rates } = this;
    const { bundle } = entering;
    for (let i = 0, from = entering.row * stride; i < size; i++) direction[i] = inverse[from + i];
    for (let at = 0; at < bundle.length; at++)
      for (let i = 0, from = bundle[at] * stride; i < size; i++) direction[i] += inverse[from + i];

    let count = 0;
    let leaving = -1;
    let step = Infinity;
    for (let i = 0; i < size; i++) {
      const rate = direction[i];
      if (rate < ZERO && rate > -ZERO) continue;
      rates[count] = rate;
      nonZero[count++] = i;
      if (rate > PIVOT && levels[i] < step * rate) {
        step = levels[i] / rate;
        leaving = i;
      }
    }
    if (leaving < 0) return;
    step = Math.max(0, step);
    const gain = this.reducedCost(entering);
    const pivot = direction[leaving];
    // Two rows at a time share each look-up, which is most of a solve's time.
    let waiting = -1;
    let waitingFactor = 0;
    for (let row = 0; row < size; row++) {
      const from = row * stride;
      const factor = inverse[from + leaving] / pivot;
      if (factor < ZERO && factor > -ZERO) {
        inverse[from + leaving] = 0;
        continue;
      }
      duals[row] += gain * factor;
      if (waiting < 0) {
        waiting = from;
        waitingFactor = factor;
        continue;
      }
      for (let k = 0; k < count; k++) {
        const i = nonZero[k];
        const rate = rates[k];
        inverse[waiting + i] -= waitingFactor * rate;
        inverse[from + i] -= factor * rate;
      }
      inverse[waiting + leaving] = waitingFactor;
      inverse[from + leaving] = factor;
      waiting = -1;
    }
    if (waiting >= 0) {
      for (let k = 0; k < count; k++) inverse[waiting + nonZero[k]] -= waitingFactor * rates[k];
      inverse[waiting + leaving] = waitingFactor;
    }
    for (let k = 0; k < count; k++) levels[nonZero[k]] -= step * rates[k];
    levels[leaving] = step;
    this.basis[leaving] = column;
  }

  /** The basic solution at the true capacities. */
  solution(): { column: Column; level: number }[] {
    const { inverse, stride, size, capacities } = this;
    const used: { column: Column; level: number }[] = [];
    this.basis.forEach((column, position) => {
      if (!column) return;
      let level = 0;
      for (let row = 0; row < size; row++) level += inverse[row * stride + position] * capacities[row];
      if (level > ZERO) used.push({ column, level });
    });
    return used;
  }
}
