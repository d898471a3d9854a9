import { bitCount, range, subsetSums, totalOver } from '../../market/bundle';
import { tableOver } from '../../market/valuations/tables';
import { TIE } from '../../market/valuations/ties';
import { ALLOWANCES, OVER_BUDGET, WorkBudget } from '../../numerics/budget';
import { RemainingItems } from '../../sale/remaining-items';
import { choose } from '../../solve/choice';
import { type JointPrior, type Prior, separatesByItem, totalTypes } from '../priors';
import { AdditiveDemands } from './additive-demands';
import { choiceFrom, writeChoices } from './choices';

/** What each type of a prior would buy from one set of items, if it paid the entry fee. */
export interface Demands {
  surpluses: Float64Array;
  payments: Float64Array;
  /** The set that it leaves behind. */
  next: Int32Array;
  /** The types, for a caller to sort. They stay as sorted, which is nearly right for the next prices. */
  order: Int32Array;
  /** Counts the vectors of prices, and so tells whether these numbers are current. */
  round: number;
}

interface PriorCache {
  bySet: Map<number, Demands>;
  /** There when choices separate by item. Those are quicker to work out than to keep, so all sets share `demands`. */
  byItem?: { demands: Demands; choices?: AdditiveDemands };
  /** By type, then mask; there when the bundles are tabulated. */
  values?: Float64Array[];
  choices?: Uint16Array[];
  /** The round for which `choices` holds, and the steps spent on single sets in the round `enumeratedIn`. */
  choicesOf: number;
  enumerated: number;
  enumeratedIn: number;
}

const MOST_TABULATED_ITEMS = 14;
const MOST_TABLE_CELLS = 1.2e7;
/** Pairs of a type and a set that are kept at once. Each set counts as several more, for its own objects. */
export const MOST_CELLS = 5e6;
export const SET_OVERHEAD = 24;

function emptyDemands(types: number): Demands {
  // One buffer, outside the heap: the collector lets the heap grow to several times what it holds.
  const buffer = new ArrayBuffer(24 * types);
  const demands = {
    surpluses: new Float64Array(buffer, 0, types),
    payments: new Float64Array(buffer, 8 * types, types),
    next: new Int32Array(buffer, 16 * types, types),
    order: new Int32Array(buffer, 20 * types, types),
    round: 0,
  };
  for (let type = 0; type < types; type++) demands.order[type] = type;
  return demands;
}

/** Works out what buyers choose at anonymous prices, and remembers it until the prices change. */
export class DemandCache {
  readonly sets: RemainingItems;
  readonly budget = new WorkBudget();
  /** The steps allowed at each vector of prices. */
  allowance: number = ALLOWANCES.exactFigure;
  private readonly caches = new Map<Prior, PriorCache>();
  private readonly tabulated: boolean;
  private prices: Float64Array = new Float64Array();
  private costs: Float64Array = new Float64Array();
  private round = 0;
  private cells = 0;

  constructor(readonly joint: JointPrior) {
    const { m } = joint;
    this.sets = new RemainingItems(m);
    // A lone buyer sees one set only, and a table pays off only when it is small.
    const mostItems = joint.priorOf.length === 1 ? 8 : MOST_TABULATED_ITEMS;
    this.tabulated = m <= mostItems && totalTypes(joint) * (2 ** m + 24) <= MOST_TABLE_CELLS;
  }

  setPrices(prices: Float64Array): void {
    this.prices = prices;
    this.round++;
    this.budget.renew(this.allowance);
    if (this.tabulated) this.costs = subsetSums(prices);
    if (this.cells > MOST_CELLS / 10) this.forgetOldPrices();
  }

  /** The result holds until the next call. */
  demands(prior: Prior, set: number): Demands {
    const cache = this.caches.get(prior) ?? this.open(prior);
    if (cache.byItem) return this.demandsByItem(prior, set, cache.byItem);
    const demands = cache.bySet.get(set) ?? this.allocate(cache, prior.types.length, set);
    if (demands.round === this.round) return demands;
    if (cache.values) this.fillFromTables(demands, prior, set, cache);
    else this.fillByQueries(demands, prior, set);
    demands.round = this.round;
    return demands;
  }

  private open(prior: Prior): PriorCache {
    const { joint } = this;
    const separates = separatesByItem(joint, prior) && joint.m <= MOST_TABULATED_ITEMS;
    const byItem = separates ? { demands: emptyDemands(prior.types.length) } : undefined;
    const all = range(joint.m);
    const values = this.tabulated && !byItem ? prior.types.map(valuation => tableOver(valuation, all)) : undefined;
    const cache = { bySet: new Map(), byItem, values, choicesOf: 0, enumerated: 0, enumeratedIn: 0 };
    this.caches.set(prior, cache);
    return cache;
  }

  private forgetOldPrices(): void {
    for (const { bySet } of this.caches.values()) {
      for (const [set, { round, order }] of bySet) {
        if (round === this.round) continue;
        bySet.delete(set);
        this.cells -= order.length + SET_OVERHEAD;
      }
    }
  }

  private allocate(cache: PriorCache, types: number, set: number): Demands {
    this.cells += types + SET_OVERHEAD;
    if (this.cells > MOST_CELLS) this.forgetOldPrices();
    if (this.cells > MOST_CELLS) {
      this.cells -= types + SET_OVERHEAD;
      throw OVER_BUDGET;
    }
    const demands = emptyDemands(types);
    cache.bySet.set(set, demands);
    return demands;
  }

  private demandsByItem(prior: Prior, set: number, byItem: NonNullable<PriorCache['byItem']>): Demands {
    const { demands } = byItem;
    if (!byItem.choices || demands.round !== this.round) {
      this.budget.spend(prior.types.length * (prior.queryCost + 4 * 2 ** (this.joint.m / 2)));
      byItem.choices = new AdditiveDemands(prior, this.prices);
      demands.round = this.round;
    }
    this.budget.spend(2 * prior.types.length);
    byItem.choices.fill(demands, set);
    return demands;
  }

  private fillByQueries(demands: Demands, { types, queryCost }: Prior, set: number): void {
    const { sets, prices, joint } = this;
    this.budget.spend(types.length * (queryCost + 4 * joint.m));
    const seen = sets.offer(set, prices);
    types.forEach((valuation, type) => {
      const { bundle, utility } = choose(valuation, seen);
      demands.surpluses[type] = utility;
      demands.payments[type] = totalOver(bundle, prices);
      demands.next[type] = sets.after(set, bundle);
    });
  }

  private fillFromTables(demands: Demands, { wholes }: Prior, set: number, cache: PriorCache): void {
    const values = cache.values as Float64Array[];
    const { costs, round } = this;
    if (cache.enumeratedIn !== round) Object.assign(cache, { enumerated: 0, enumeratedIn: round });
    // Sets are answered one by one until that has cost as much as answering all of them at once.
    const allAtOnce = this.joint.m * costs.length;
    if (cache.choicesOf !== round && cache.enumerated > 2 * allAtOnce) {
      this.budget.spend(values.length * allAtOnce * 1.5);
      cache.choices ??= values.map(() => new Uint16Array(costs.length));
      cache.choices.forEach((choices, type) => writeChoices(choices, values[type], costs, TIE * wholes[type]));
      cache.choicesOf = round;
    }
    const choices = cache.choicesOf === round ? cache.choices : undefined;
    const subsets = choices ? 0 : 1 << bitCount(set);
    cache.enumerated += subsets;
    this.budget.spend(values.length * (subsets + 8));
    for (let type = 0; type < values.length; type++) {
      const earlier = set ^ demands.next[type];
      const bought = choices ? choices[type][set] : choiceFrom(set, values[type], costs, TIE * wholes[type], earlier);
      demands.surpluses[type] = values[type][bought] - costs[bought];
      demands.payments[type] = costs[bought];
      demands.next[type] = set ^ bought;
    }
  }
}
