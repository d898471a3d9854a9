// As one price moves, a buyer's choice changes only at break points, so welfare is constant between them. A random
// search steps over a narrow gap between two, and these functions try each gap.

import { intersection, maskToBundle, range, union, without } from '../../market/bundle';
import type { Bundle } from '../../market/expression';
import { oracleWork } from '../../market/valuations/oracle-work';
import { topValue } from '../../market/valuations/tables';
import { TIE } from '../../market/valuations/ties';
import type { Valuation } from '../../market/valuations/valuation';
import { WorkBudget } from '../../numerics/budget';
import { tidy } from '../../numerics/figure';
import { blocksOf } from '../../sale/blocks';
import { pricesOn } from '../../sale/remaining-items';
import type { TypeSpace } from '../../sale/type-space';
import { demand } from '../../solve/demand';

/** With more other items than this, only the cases in which all or none of them are left are looked at. */
const MOST_OTHERS = 4;
/** Unless all gaps can be tried, those wider than this share of the price are left to the random search... */
const NARROW = 0.02;
/** ...and the others get this share of the budget. */
const NARROW_SHARE = 0.1;

export type Gap = [low: number, high: number];

export function withPrice(prices: Float64Array, items: Bundle, price: number): Float64Array {
  const changed = prices.slice();
  for (const item of items) changed[item] = price;
  return changed;
}

/** The common prices of `moved` at which the buyer's demand for them changes, by Eisner and Severance's bisection. */
function breakPoints(valuation: Valuation, offered: Float64Array, moved: Bundle, budget: WorkBudget): number[] {
  const top = topValue(valuation);
  const lineAt = (price: number): { count: number; atZero: number } => {
    const before = oracleWork.spent;
    const { bundle, utility } = demand(valuation, withPrice(offered, moved, price));
    budget.charge(300 + 10 * offered.length + oracleWork.spent - before);
    const count = intersection(bundle, moved).length;
    return { count, atZero: count > 0 ? utility + count * price : utility };
  };
  type Line = ReturnType<typeof lineAt>;
  const between = (cheap: Line, dear: Line): number[] => {
    if (cheap.count <= dear.count) return [];
    const price = (cheap.atZero - dear.atZero) / (cheap.count - dear.count);
    const best = cheap.count > dear.count + 1 ? lineAt(Math.max(0, price)) : cheap;
    const isNew = best.count < cheap.count && best.count > dear.count;
    return isNew ? [...between(cheap, best), ...between(best, dear)] : [price];
  };
  return between(lineAt(0), lineAt(Infinity)).filter(price => price > TIE * top);
}

/**
 * The gaps between break points as the identical items `moved` take one price, from 0 to beyond the last. Undefined if
 * the types that value them cannot be listed within the budget.
 */
export function gapsAlong(
  space: TypeSpace,
  prices: Float64Array,
  moved: Bundle,
  budget: WorkBudget,
): Gap[] | undefined {
  if (budget.isExhausted) return undefined;
  // Identical items in different blocks have the same break points.
  const block = blocksOf(space).find(({ items }) => items.includes(moved[0]));
  if (!block) return [];
  const places = range(block.items.length);
  const [own, ownPrices] = [block.space, Float64Array.from(block.items, item => prices[item])];
  const ownMoved = places.filter(at => moved.includes(block.items[at]));
  const others = without(places, ownMoved);
  const othersLeft =
    others.length > MOST_OTHERS ? [[], others] : range(2 ** others.length).map(mask => maskToBundle(mask, others));
  const points = new Set([0]);
  for (let cohort = 0; cohort < own.cohorts.length; cohort++) {
    const types = own.itemCount === 1 ? own.typesOf(cohort) : own.fewTypesOf(cohort);
    if (!types) return undefined;
    for (let count = 1; count <= ownMoved.length; count++) {
      const left = ownMoved.slice(0, count);
      for (const rest of othersLeft) {
        const offered = pricesOn(union(left, rest), ownPrices);
        for (const { valuation } of types) {
          if (budget.isExhausted) return undefined;
          for (const price of breakPoints(valuation, offered, left, budget)) points.add(tidy(price));
        }
      }
    }
  }
  const sorted = [...points].sort((a, b) => a - b);
  return sorted.map((low, at): Gap => [low, sorted[at + 1] ?? (2 * low || 1)]);
}

/** Prices in such a gap may tie with its ends. */
function isThin([low, high]: Gap): boolean {
  return high - low <= 10 * TIE * high;
}

/** The number with the fewest digits in the middle half of a gap. */
export function within([low, high]: Gap): number {
  const middle = (low + high) / 2;
  if (isThin([low, high])) return middle;
  const isInside = (price: number): boolean => Math.abs(price - middle) <= (high - low) / 4;
  return (
    range(16)
      .map(digits => tidy(middle, digits + 1))
      .find(isInside) ?? middle
  );
}

function narrowest(gaps: Gap[]): Gap[] {
  const width = ([low, high]: Gap): number => (high - low) / high;
  return gaps.filter(gap => width(gap) < NARROW).sort((a, b) => width(a) - width(b));
}

export interface GapSearch {
  /** When the result cannot reach `toBeat`, any lower number will do. */
  score(prices: Float64Array, toBeat: number): number;
  stepsEach: number;
  /** A gain must pass this. */
  tolerance: number;
  /** For a score that is not constant within a gap: the price to try there. */
  choose?(gap: Gap, pricesAt: (price: number) => Float64Array, toBeat: number): number;
}

/**
 * Tries the gaps of each class of identical items at one price, and of each item alone, and keeps every gain.
 * `isComplete` says that there is one class, and that a price clear of ties was tried in each of its gaps.
 */
export function improveInGaps(
  space: TypeSpace,
  start: Float64Array,
  { score, stepsEach, tolerance, choose = within }: GapSearch,
  budget: WorkBudget,
): { prices: Float64Array; isComplete: boolean } {
  const classes = space.identicalItems();
  const alone = classes.flatMap(items =>
    items.length > 1 && items.length <= MOST_OTHERS ? items.map(item => [item]) : [],
  );
  let [prices, best, isComplete] = [start, score(start, -Infinity), false];
  const narrowOnly = new WorkBudget(NARROW_SHARE * budget.limit, budget.deadline);
  const scan = (moved: Bundle): boolean => {
    const isOnlyPrice = moved.length === space.itemCount;
    const gaps = gapsAlong(space, prices, moved, isOnlyPrice ? budget : narrowOnly);
    const triesAll = isOnlyPrice && gaps !== undefined && gaps.length * stepsEach <= budget.left;
    const own = triesAll ? budget : narrowOnly;
    const [from, before] = [prices, best];
    const pricesAt = (price: number): Float64Array => withPrice(from, moved, price);
    for (const gap of triesAll ? gaps : narrowest(gaps ?? [])) {
      if (own.isExhausted) return false;
      own.charge(stepsEach);
      const tried = pricesAt(choose(gap, pricesAt, best + tolerance));
      const value = score(tried, best + tolerance);
      if (value > best + tolerance) [prices, best] = [tried, value];
    }
    isComplete ||= triesAll && !gaps.some(isThin);
    return best > before && !isOnlyPrice;
  };
  // One price's move shifts the others' break points.
  while ([...classes, ...alone].filter(scan).length > 0);
  return { prices, isComplete };
}
