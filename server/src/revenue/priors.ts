import { range } from '../market/bundle';
import { type Cohort, cohortsOf } from '../market/cohorts';
import type { Bundle } from '../market/expression';
import { type Market, provedSubadditive } from '../market/market';
import { countTypes, sizeOf, type Type } from '../market/outcomes';
import { interchangeableItems } from '../market/symmetry';
import { topValue, writeSingletons } from '../market/valuations/tables';
import type { Valuation } from '../market/valuations/valuation';
import { ALLOWANCES } from '../numerics/budget';
import { getOrCompute } from '../numerics/memo';
import { randomStream } from '../numerics/random';
import { typeSpaceOf } from '../sale/type-space';
import { type Costs, costsOf } from './costs';
import { discretise } from './discretise';

type CostedCohort = Cohort & Costs & { additive: boolean };

/** A cohort's distribution as a list: the real one when `exact`, else a discretisation. */
export interface Prior extends CostedCohort {
  exact: boolean;
  types: Valuation[];
  probabilities: number[];
  /** v({j}) at type·m + j. */
  singles: Float64Array;
  /** v(M), by type. */
  wholes: Float64Array;
  meanWhole: number;
}

export interface JointPrior {
  m: number;
  priors: Prior[];
  /** By buyer. */
  priorOf: Prior[];
  exact: boolean;
  /** True when the real market's types are listed, even if these priors are a discretisation of them. */
  isMarketListed: boolean;
  /** The items that someone may value. */
  valued: Bundle;
  /** Interchangeable items. */
  classes: number[][];
  largest: number;
}

const MOST_DRAWN_TYPES = 4096;
export const FEWEST_DRAWN_TYPES = 16;
const MOST_TYPES = 250_000;
/** Numbers kept for all the types of one joint prior, which bounds its memory. */
const MOST_NUMBERS = 6e6;

export function priorFrom(cohort: CostedCohort, outcomes: Type[], m: number, exact: boolean): Prior {
  const types = outcomes.map(type => type.valuation);
  const probabilities = outcomes.map(type => type.probability);
  const singles = new Float64Array(types.length * m);
  types.forEach((valuation, type) => writeSingletons(valuation, singles, type * m));
  const wholes = Float64Array.from(types, valuation => topValue(valuation));
  const meanWhole = wholes.reduce((total, whole, type) => total + whole * probabilities[type], 0);
  return { ...cohort, exact, types, probabilities, singles, wholes, meanWhole };
}

/** The priors that revenue works with: the type space's own lists where they fit in memory, and discretisations. */
export class PriorCatalog {
  readonly m: number;
  readonly cohorts: CostedCohort[];
  /** A search on samples gives interchangeable items one price, so that it overfits far less. */
  readonly classes: number[][];
  /** By cohort; undefined where the values are continuous or the types too many. */
  readonly listed: (Prior | undefined)[];
  /** The real market, when every cohort is listed. */
  readonly real: JointPrior | undefined;
  private readonly drawn = new Map<string, Prior>();

  constructor(
    readonly market: Market,
    private readonly seed: number,
  ) {
    const m = (this.m = market.items.length);
    const space = typeSpaceOf(market);
    this.cohorts = cohortsOf(market).map(cohort => ({
      ...cohort,
      additive: cohort.buyer.class === 'additive',
      ...costsOf(cohort.buyer.valuation, m),
    }));
    this.classes = interchangeableItems(this.cohorts, m);
    let room = MOST_NUMBERS;
    this.listed = this.cohorts.map((cohort, index) => {
      const limit = Math.max(1, Math.min(MOST_TYPES, Math.floor(room / this.numbersPerType(cohort))));
      // The count ignores that outcomes may coincide, so listing is tried some way past the limit.
      const types = countTypes(cohort.buyer.valuation) > 1e3 * limit ? undefined : space.listTypes(index, limit);
      if (!types) return undefined;
      room -= types.length * this.numbersPerType(cohort);
      const possible = types.filter(type => type.probability > 0);
      return priorFrom(cohort, possible, m, true);
    });
    this.real = this.listed.every(prior => prior !== undefined) ? this.jointPriorOf(this.listed) : undefined;
  }

  /** How many buyers each cohort has. */
  get counts(): number[] {
    return this.cohorts.map(cohort => cohort.members.length);
  }

  /** Steps to draw one profile. */
  get profileCost(): number {
    return this.cohorts.reduce((total, cohort) => total + cohort.members.length * cohort.drawCost, 0);
  }

  /** How many types a discretisation can afford to draw for each cohort. */
  get drawnTypes(): number {
    const drawCost = this.cohorts.reduce((total, cohort) => total + cohort.drawCost, 0);
    return Math.max(FEWEST_DRAWN_TYPES, Math.min(MOST_DRAWN_TYPES, ALLOWANCES.revenue.drawingTypes / drawCost));
  }

  /** The real types where they are listed, and many draws elsewhere. */
  widest(): JointPrior {
    return this.discretised(this.drawnTypes, Infinity);
  }

  /** Each cohort with about `size` types or fewer: its own where `keep` or fewer are listed, else a discretisation. */
  discretised(size: number, keep = size): JointPrior {
    const affordable = MOST_NUMBERS / this.cohorts.reduce((total, cohort) => total + this.numbersPerType(cohort), 0);
    const count = Math.max(2, Math.floor(Math.min(size, affordable)));
    return this.jointPriorOf(
      this.cohorts.map((cohort, index) => {
        const listed = this.listed[index];
        if (listed && listed.types.length <= Math.max(count, keep)) return listed;
        return getOrCompute(this.drawn, `${index} ${count}`, () => {
          const random = randomStream(this.seed, `revenue: ${count} types`, index);
          return priorFrom(cohort, discretise(cohort.buyer.valuation, count, random), this.m, false);
        });
      }),
    );
  }

  /** `joint` with many more types for the first `count` buyers, who can find so few sets that those cost little. */
  widenedFor(count: number, joint: JointPrior): JointPrior {
    const serving = ({ priors }: JointPrior, early: boolean): Prior[] =>
      priors.map(prior => ({ ...prior, members: prior.members.filter(buyer => buyer < count === early) }));
    const priors = [...serving(this.discretised(this.drawnTypes), true), ...serving(joint, false)];
    return this.jointPriorOf(priors.filter(prior => prior.members.length > 0));
  }

  jointPriorOf(priors: Prior[]): JointPrior {
    const { m } = this;
    const priorOf = new Array<Prior>(this.market.buyers.length);
    const wanted = new Uint8Array(m);
    // With complements, an item that is worthless alone may still add value.
    const bySingles = provedSubadditive(this.market);
    let largest = 0;
    for (const prior of priors) {
      for (const buyer of prior.members) priorOf[buyer] = prior;
      prior.types.forEach(({ items }, type) => {
        largest = Math.max(largest, prior.wholes[type]);
        for (const item of items)
          if ((bySingles ? prior.singles[type * m + item] : prior.wholes[type]) > 0) wanted[item] = 1;
      });
    }
    const valued = range(m).filter(item => wanted[item]);
    const exact = priors.every(prior => prior.exact);
    const isMarketListed = !this.listed.includes(undefined);
    return { m, priors, priorOf, exact, isMarketListed, valued, classes: this.classes, largest };
  }

  private numbersPerType(cohort: CostedCohort): number {
    return sizeOf(cohort.buyer.valuation) + this.m + 16;
  }
}

export function totalTypes({ priors }: JointPrior): number {
  return priors.reduce((total, prior) => total + prior.types.length, 0);
}

/** With fewer items there are so few sets that a search can afford to be exact on its sample. */
const FEWEST_ITEMS_FOR_SHORTCUTS = 5;

/** True when searches may trade the last digits for speed: no figure will be exact, and the sets of items are many. */
export function allowsShortcuts({ isMarketListed, m }: JointPrior): boolean {
  return !isMarketListed && m >= FEWEST_ITEMS_FOR_SHORTCUTS;
}

/** True when a search may take the prior's choices item by item, and need not ask for bundles. */
export function separatesByItem(joint: JointPrior, prior: Prior): boolean {
  return prior.additive && allowsShortcuts(joint) && joint.priorOf.length > 1;
}

/** A size for errors in revenue: no mechanism earns more than n times this. */
export function typicalValue({ priors }: JointPrior): number {
  return priors.reduce((most, prior) => Math.max(most, prior.meanWhole), 0);
}

/** A price that keeps a buyer out. JSON has no infinity, and a discretisation misses the highest values. */
export function prohibitivePrice({ largest, exact }: JointPrior): number {
  return largest === 0 ? 1 : 10 ** (Math.floor(Math.log10(largest) + 1e-9) + (exact ? 2 : 7));
}
