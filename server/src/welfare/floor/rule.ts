// A lower bound on the floor from a rule that gives each type a column. With G_j the expected gain on item j,
// floor ≥ Σ_j min(p_j, G_j). Identical items with one price pool their gains, since no minimiser can tell them apart.

import { range, totalOver, without } from '../../market/bundle';
import type { Bundle } from '../../market/expression';
import { isAdditive } from '../../market/valuations/k-demand';
import { oracleWork } from '../../market/valuations/oracle-work';
import { purchase } from '../../market/valuations/ties';
import { OVER_BUDGET, WorkBudget } from '../../numerics/budget';
import { picker, type Random } from '../../numerics/random';
import { refined } from '../../sale/counted-items';
import type { TypeSpace } from '../../sale/type-space';
import { oracleWith } from '../../solve/demand';
import { type CohortType, drawCohorts } from './cohorts';
import { bestColumn, clauseColumn, type Column, columnSteps } from './column';
import { countsOf } from './evaluator';
import { type BlockFloor, ROUNDING, utilitiesWithin } from './exact';

/** Plain data. A sampled type gets its column under the `weights` of one pass, and pass k is drawn in proportion to k. */
export interface Rule {
  /** By pass and then by class. */
  weights: Float64Array[];
  /** By class, from the listed types alone. */
  gains: Float64Array;
  deduction: number;
}

const FEWEST_PASSES = 6;
const MOST_PASSES = 400;
/** How sharply a class's weight follows its shortfall. */
const SHARPNESS = 4;
/** A weight that only breaks ties. */
const SLIGHT = 1e-9;

/** Fits rules to one block's prices. */
export class RuleFitter {
  readonly classes: Bundle[];
  /** By class: the price of all its items. */
  readonly revenues: number[];
  private readonly classOf: number[] = [];

  constructor(
    private readonly space: TypeSpace,
    private readonly prices: Float64Array,
  ) {
    this.classes = refined(countsOf(space).classes, prices);
    this.revenues = this.classes.map(members => totalOver(members, prices));
    this.classes.forEach((members, position) => members.forEach(item => (this.classOf[item] = position)));
  }

  boundOf({ gains, deduction }: Omit<Rule, 'weights'>): number {
    return this.revenues.reduce((total, revenue, at) => total + Math.min(revenue, gains[at]), 0) - deduction;
  }

  /**
   * Dual averaging (Nesterov 2009): a class weighs more the further its gains so far fall short of its revenue. Each type
   * sees the gains of those before it, which spreads buyers who are alike over the items. `drawn` gives each pass fresh
   * samples. With `sold`, the weights of those classes only break ties, and all others are 1.
   */
  fit(listed: CohortType[], steps: number, drawn?: () => CohortType[], sold?: boolean[]): Rule {
    const { space, prices, classes, classOf, revenues } = this;
    const budget = new WorkBudget(steps);
    const shortfalls = new Float64Array(classes.length);
    const weights = new Float64Array(space.itemCount);
    let rule: Rule = { weights: [], gains: new Float64Array(classes.length), deduction: 0 };
    let best = rule;
    const isFixed = !drawn && listed.every(type => isAdditive(type.valuation));
    for (let pass = 1; pass <= FEWEST_PASSES || (pass <= MOST_PASSES && budget.left > 0); pass++) {
      const before = oracleWork.spent;
      const reweigh = (at: number): void => {
        const level = revenues[at] > 0 ? (SHARPNESS * shortfalls[at]) / revenues[at] / Math.sqrt(pass) : -Infinity;
        const weight = 1 / (1 + Math.exp(Math.min(-level, 40)));
        for (const item of classes[at]) weights[item] = !sold ? weight : sold[at] ? SLIGHT * weight : 1;
      };
      const credit = ({ items, gains }: Column, probability: number, into?: Float64Array): void =>
        items.forEach((item, at) => {
          shortfalls[classOf[item]] -= probability * gains[at];
          if (into) into[classOf[item]] += probability * gains[at];
        });
      revenues.forEach((revenue, at) => {
        shortfalls[at] += revenue;
        reweigh(at);
      });
      const gains = new Float64Array(classes.length);
      let deduction = 0;
      for (const type of listed) {
        const column = bestColumn(type.valuation, prices, weights);
        credit(column, type.probability, gains);
        deduction += type.probability * column.deduction;
        new Set(column.items.map(item => classOf[item])).forEach(reweigh);
        budget.charge(columnSteps(space, type));
      }
      if (drawn) rule.weights.push(Float64Array.from(classes, ([item]) => weights[item]));
      for (const type of drawn?.() ?? []) {
        credit(clauseColumn(type.valuation, prices, weights), type.probability);
        budget.charge(columnSteps(space, type));
      }
      budget.charge(oracleWork.spent - before + 300 + 30 * space.itemCount);

      const share = 2 / (pass + 1);
      rule = {
        weights: rule.weights,
        gains: rule.gains.map((gain, at) => gain + share * (gains[at] - gain)),
        deduction: rule.deduction + share * (deduction - rule.deduction),
      };
      if (drawn || this.boundOf(rule) > this.boundOf(best)) best = rule;
      if (isFixed || (rule.deduction === 0 && revenues.every((revenue, at) => rule.gains[at] >= revenue))) break;
    }
    return best;
  }

  /** By class, the gains of one draw from each of these cohorts. */
  sampler({ weights }: Rule, cohorts: number[]): (random: Random) => Float64Array {
    const { space, prices, classOf } = this;
    const pickPass = picker(weights.map((_, pass) => pass + 1));
    const byItem = weights.map(own => Float64Array.from(classOf, position => own[position]));
    return random => {
      const totals = new Float64Array(this.classes.length);
      for (const { valuation, probability } of drawCohorts(space, cohorts, random)) {
        const { items, gains } = clauseColumn(valuation, prices, byItem[pickPass(random)]);
        items.forEach((item, at) => (totals[classOf[item]] += probability * gains[at]));
      }
      return totals;
    };
  }

  /** The bound from these types. If they are `everyone`, it is exact when selling the classes whose gains suffice meets it. */
  floor(types: CohortType[], steps: number, everyone: boolean): BlockFloor {
    const rule = this.fit(types, steps);
    const isSold = this.revenues.map((revenue, at) => rule.gains[at] >= revenue);
    // A mean over passes only nears its limit, which a fit aimed at that one set can reach.
    const aimed = isSold.includes(false) ? this.fit(types, steps / 10, undefined, isSold) : rule;
    const value = Math.max(this.boundOf(rule), this.boundOf(aimed));
    const sold = this.classes.filter((_, at) => isSold[at]).flat();
    const utilities = everyone ? this.utilitiesIfTight(types, sold, value * (1 + ROUNDING), steps) : undefined;
    return { value, witness: utilities && { sold, utilities } };
  }

  /** By cohort, the utilities outside `sold`, if they and its price add up to at most `bound`. */
  private utilitiesIfTight(types: CohortType[], sold: Bundle, bound: number, steps: number): number[] | undefined {
    const { space, prices } = this;
    const available = without(range(space.itemCount), sold);
    const isTight = (utilities: number[]): boolean =>
      utilities.reduce((a, b) => a + b, totalOver(sold, prices)) <= bound;
    // Columns are far cheaper than demand queries, and usually show that the set is above the bound.
    const ones = prices.map(() => 1);
    if (
      !isTight(utilitiesWithin(space, types, prices, available, (own, offered) => bestColumn(own, offered, ones).score))
    )
      return undefined;
    const limit = oracleWork.spent + FEWEST_PASSES * steps;
    const giveUp = (): never => {
      throw OVER_BUDGET;
    };
    const ask = oracleWith(giveUp);
    try {
      const utilities = utilitiesWithin(space, types, prices, available, (own, offered) =>
        oracleWork.spent > limit ? giveUp() : purchase(own, ask(own, offered), offered).utility,
      );
      return isTight(utilities) ? utilities : undefined;
    } catch (error) {
      if (error === OVER_BUDGET) return undefined;
      throw error;
    }
  }
}
