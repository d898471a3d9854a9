// The tie rule by demand queries alone. Among bundles of equal utility the higher value is the higher price, so each
// later criterion is a sum over items, and is maximised by moving the prices a little in its favour. A move that is
// too large shows itself, since the bundle that comes back is not tied at the true prices, and is then made smaller.

import { totalOver, union, without } from '../market/bundle';
import type { Bundle } from '../market/expression';
import { sameItems, topValue } from '../market/valuations/tables';
import { preferredAmong, type Purchase, purchase } from '../market/valuations/ties';
import type { DemandOracle, Valuation } from '../market/valuations/valuation';

/** The first moves tried: a share of each price, and shares of v(M). They are large enough for a MILP to notice. */
const DISCOUNT = 1e-2;
const CHARGE = 1e-4;
const PROBE = 1e-6;
/** Differences below this share of v(M) may be rounding. */
const ROUNDING = 1e-14;

/** The sale's choice, given `start`, a bundle with the best utility. */
export function breakTies(
  valuation: Valuation,
  prices: Float64Array,
  tolerance: number,
  start: Bundle,
  oracle: DemandOracle,
): Bundle {
  // A bundle that is still best when every change to it is rewarded has no rival.
  const probe = Math.max(PROBE * topValue(valuation), 2 * tolerance);
  const adverse = prices.slice();
  for (const item of valuation.items) adverse[item] = Math.max(0, prices[item] - probe);
  for (const item of start) adverse[item] = prices[item] + probe;
  const rival = oracle(valuation, adverse);
  if (sameItems(rival, start)) return start;
  return new TieSearch(valuation, prices, tolerance, oracle).run([start, rival]);
}

class TieSearch {
  /** Every bundle met, at the true prices, and the tie rule's choice among them. */
  private readonly met: Purchase[] = [];
  private choice: Purchase = { bundle: [], value: 0, utility: 0 };
  /** Prices at which the best bundles are those still in the running. An item that none holds may be infinite. */
  private base: Float64Array;
  /** Items that all of them hold. */
  private required: Bundle = [];
  private readonly top: number;

  constructor(
    private readonly valuation: Valuation,
    private readonly prices: Float64Array,
    private readonly tolerance: number,
    private readonly oracle: DemandOracle,
  ) {
    this.base = prices;
    this.top = topValue(valuation);
  }

  run(bundles: Bundle[]): Bundle {
    const { prices, tolerance } = this;
    for (const bundle of bundles) this.meet(bundle);
    for (;;) {
      this.base = prices.slice();
      this.required = [];
      const first = this.choice;
      this.narrow(
        item => prices[item],
        DISCOUNT,
        ({ utility }) => utility >= this.choice.utility - tolerance,
      );
      const dearest = this.choice;
      const charge = this.narrow(
        () => -1,
        CHARGE * this.top,
        option => this.tiesInValue(option),
      );
      const fewest = this.choice;
      this.findEarliest(charge / 2);
      // An inexact oracle can find late what it should have found early, and the later steps must then be redone.
      const { utility, value, bundle } = this.choice;
      const isLate =
        utility > first.utility + tolerance ||
        value > dearest.value + tolerance ||
        bundle.length < fewest.bundle.length;
      if (!isLate) return bundle;
    }
  }

  private tiesInValue({ utility, value }: Purchase): boolean {
    return utility >= this.choice.utility - this.tolerance && value >= this.choice.value - this.tolerance;
  }

  /** Keeps in the running only the bundles of the greatest weight. Returns how far that moved `base` per unit of weight. */
  private narrow(weightOf: (item: number) => number, firstStep: number, isTied: (option: Purchase) => boolean): number {
    const weights = new Float64Array(this.prices.length);
    for (const item of this.valuation.items) if (this.prices[item] < Infinity) weights[item] = weightOf(item);
    // At the full step, a bundle that is not tied could be just as good.
    const step = this.maximise(weights, firstStep, isTied).step / 2;
    this.base = this.moved(weights, step);
    return step;
  }

  /** Settles the items in order, with a query for each gap in the choice that some tied bundle reaches into. */
  private findEarliest(step: number): void {
    const heldOf = (items: Bundle): Bundle => {
      if (items.length === 0) return [];
      const weights = new Float64Array(this.prices.length);
      items.forEach((item, rank) => (weights[item] = 1 - rank / (2 * items.length)));
      const isTied = (option: Purchase): boolean =>
        this.tiesInValue(option) && option.bundle.length <= this.choice.bundle.length;
      return this.maximise(weights, step, isTied).bundle.filter(item => weights[item] > 0);
    };
    const isOpen = (item: number): boolean => this.base[item] < Infinity && !this.choice.bundle.includes(item);

    // Most items are in no tied bundle, and one query shows that for all of them.
    let unseen = this.valuation.items;
    for (;;) {
      unseen = unseen.filter(item => isOpen(item) && item < (this.choice.bundle.at(-1) ?? 0));
      const held = heldOf(unseen);
      if (held.length === 0) break;
      unseen = without(unseen, held);
    }
    for (const item of unseen) if (isOpen(item)) this.base[item] = Infinity;

    for (let rank = 0; rank < this.choice.bundle.length;) {
      const next = this.choice.bundle[rank];
      const gap = this.valuation.items.filter(item => item < next && isOpen(item));
      heldOf(gap);
      if (this.choice.bundle[rank] < next) continue;
      for (const item of gap) this.base[item] = Infinity;
      this.required = union(this.required, [next]);
      rank++;
    }
  }

  /** A tied bundle of the greatest weight, and a step in the prices that is small enough to show it. */
  private maximise(
    weights: Float64Array,
    firstStep: number,
    isTied: (option: Purchase) => boolean,
  ): { bundle: Bundle; step: number } {
    const tested = new Set<number>();
    for (let step = firstStep; ;) {
      const found = this.ask(this.moved(weights, step), this.required);
      if (isTied(found)) return { bundle: found.bundle, step };
      const { bundle } = this.choice;
      const gain = totalOver(found.bundle, weights) - totalOver(bundle, weights);
      const loss = this.baseUtility(this.choice) - this.baseUtility(found);
      if (!(step * gain > loss && loss > ROUNDING * this.top)) return { bundle, step };
      // Settling an item keeps the step large, which matters where prices differ by many orders of magnitude.
      const differing = [...without(found.bundle, bundle), ...without(bundle, found.bundle)];
      const suspects = differing.filter(item => weights[item] !== 0 && !tested.has(item));
      if (!suspects.some(item => tested.add(item) && this.settle(item))) step = Math.min(step, loss / gain) / 2;
    }
  }

  /** If all the bundles in the running agree with the choice on this item, holds later queries to that. */
  private settle(item: number): boolean {
    const isHeld = this.choice.bundle.includes(item);
    const prices = this.base.slice();
    if (isHeld) prices[item] = Infinity;
    const { choice } = this;
    const other = this.ask(prices, isHeld ? this.required : union(this.required, [item]));
    if (this.baseUtility(other) >= this.baseUtility(choice) - 2 * this.tolerance) return false;
    if (isHeld) this.required = union(this.required, [item]);
    else this.base[item] = Infinity;
    return true;
  }

  private moved(weights: Float64Array, step: number): Float64Array {
    const prices = this.base.slice();
    for (let item = 0; item < prices.length; item++) prices[item] -= step * weights[item];
    return prices;
  }

  private baseUtility({ bundle, value }: Purchase): number {
    return value - totalOver(bundle, this.base);
  }

  /** The best bundle that holds `required`. Valuations are monotone, so it is enough to make those items free. */
  private ask(prices: Float64Array, required: Bundle): Purchase {
    for (const item of required) prices[item] = 0;
    const bundle = this.oracle(this.valuation, prices);
    return this.meet(required.length > 0 ? union(bundle, required) : bundle);
  }

  private meet(bundle: Bundle): Purchase {
    const known = this.met.find(option => sameItems(option.bundle, bundle));
    if (known) return known;
    const option = purchase(this.valuation, bundle, this.prices);
    this.met.push(option);
    const preferred = preferredAmong(this.met, this.tolerance);
    this.choice = this.met.find(other => other.bundle === preferred) ?? purchase(this.valuation, [], this.prices);
    return option;
  }
}
