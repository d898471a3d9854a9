import type { WorkBudget } from '../../numerics/budget';
import { Heap } from '../../numerics/heap';
import { type Inequality, reverseOf } from '../../solve/polyhedron';
import { Branching, type Split } from './branching';
import { sureTieOf } from './candidates';
import { OptimisticRecursion, type Tie } from './optimistic';
import { PricedRecursion } from './priced';
import { type Path, pathOf, Region } from './region';
import type { MarketTables } from './tables';

/** Worst cases that differ by less than this share are the same sum in another order. */
export const ROUNDING = 1e-12;
/** For the queue, and again for the stack. */
const MOST_BYTES = 5e7;
const BYTES_PER_NODE = 600;
const STEPS_PER_REPORT = 1e7;

/** A polyhedron whose bound is above the best worst case found. */
interface Node {
  path: Path | undefined;
  ties: readonly Tie[];
  candidates: Int32Array;
  bound: number;
  split: Split;
  serial: number;
}

export class Search {
  /** The prices whose worst case is `value`, once some beat the start. */
  best: Float64Array | undefined;
  private readonly region: Region;
  private readonly priced: PricedRecursion;
  /** The same with only the ties that the bound can allow for. It is never lower, and guides the splits. */
  private readonly central: PricedRecursion;
  private readonly optimistic: OptimisticRecursion;
  private readonly branching: Branching;
  private readonly queue = new Heap<Node>((a, b) => a.bound > b.bound || (a.bound === b.bound && a.serial > b.serial));
  /** Once the queue has its fill of memory, the search goes on depth first. */
  private readonly stack: Node[] = [];
  private readonly capacity: number;
  /** The highest bound among polyhedra that could be neither closed nor split, or found no room. */
  private unsettled = 0;
  private serial = 0;

  constructor(
    market: MarketTables,
    public value: number,
    private readonly budget: WorkBudget,
  ) {
    this.region = new Region(market, budget);
    const { candidates } = this.region;
    this.optimistic = new OptimisticRecursion(market, budget, candidates);
    this.priced = new PricedRecursion(market, budget);
    this.central = new PricedRecursion(market, budget, sureTieOf);
    this.branching = new Branching(this.region, this.optimistic, this.central, budget);
    this.capacity = MOST_BYTES / (BYTES_PER_NODE + candidates.bits.byteLength);
  }

  private get enough(): number {
    return this.value * (1 + ROUNDING);
  }

  /** Searches the prices that satisfy `rows`, and returns a bound on their worst cases. */
  run(rows: Inequality[]): number {
    const { budget, queue, stack } = this;
    for (const row of [...this.region.polyhedron.rows, ...rows]) this.region.candidates.propagate(row);
    this.visit(pathOf(rows), []);
    for (let reported = budget.spent; !budget.isExhausted;) {
      const node = stack.pop() ?? queue.pop();
      if (!node) break;
      if (node.bound > this.enough) this.divide(node);
      if (budget.spent - reported < STEPS_PER_REPORT) continue;
      reported = budget.spent;
      budget.progress(Math.min(1, budget.spent / budget.limit));
    }
    return stack.reduce((most, { bound }) => Math.max(most, bound), Math.max(this.unsettled, queue.peek()?.bound ?? 0));
  }

  private divide({ path, ties, candidates, split: { row, tie } }: Node): void {
    const reverse = reverseOf(row);
    for (const half of [reverse, row]) {
      this.region.candidates.bits.set(candidates);
      this.region.candidates.propagate(half);
      this.visit({ row: half, before: path }, tie && half === reverse ? [...ties, tie] : ties);
    }
  }

  private visit(path: Path | undefined, ties: readonly Tie[]): void {
    const { region, optimistic, central, priced, branching } = this;
    this.serial++;
    const first = optimistic.start(ties);
    if (first <= this.enough || !region.moveTo(path)) return;
    const value = central.runAt(region.costs) > this.enough ? priced.runAt(region.costs) : 0;
    if (value > this.enough) [this.value, this.best] = [value, region.centre.slice()];
    const { bound, split } = branching.tighten(first, this.enough);
    if (bound <= this.enough) return;
    if (!split || this.stack.length >= this.capacity) {
      this.unsettled = Math.max(this.unsettled, bound);
      return;
    }
    const node = { path, ties, candidates: region.candidates.bits.slice(), bound, split, serial: this.serial };
    (this.queue.size < this.capacity ? this.queue : this.stack).push(node);
  }
}
