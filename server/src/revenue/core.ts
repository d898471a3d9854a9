import { ladderOf, steepestRung } from '../market/ladder';
import { restrict } from '../market/valuations/restrict';
import { topValue } from '../market/valuations/tables';
import { TIE } from '../market/valuations/ties';
import type { Valuation } from '../market/valuations/valuation';
import { isPast } from '../numerics/clock';
import { Failure } from '../numerics/failure';
import { tidy } from '../numerics/figure';
import { solveConfiguration } from '../solve/configuration';
import type { Phase } from './context';
import { type Lottery, nestedLottery } from './lottery';
import type { JointPrior, Prior } from './priors';
import { leastThreshold } from './thresholds';

/** An interim allocation rule σ, by prior and then type. */
export interface InterimRule {
  joint: JointPrior;
  lotteries: Lottery[][];
}

/** Cai and Zhao's core of an allocation rule, with b = 1/2, and the prices of Lemma 5.7. Lists are by prior. */
export interface CoreAnalysis {
  value: number;
  beta: Float64Array[];
  c: number[];
  tau: number[];
  prices: Float64Array;
  q: number;
  /** F(q) − F(q²). */
  gap: number;
  /** The lemma's distributions over bundles, by prior and then type. The prices do not need them. */
  lambda(): Lottery[][];
}

const B = 1 / 2;
/** A smaller chance of receiving an item is a solver's rounding error. */
const NEGLIGIBLE = 1e-11;

/** The valuation without the items that it values, alone, above their cap. */
export function clipped(valuation: Valuation, single: (item: number) => number, caps: ArrayLike<number>): Valuation {
  const tolerance = TIE * topValue(valuation);
  const kept = valuation.items.filter(item => single(item) <= caps[item] + tolerance);
  return restrict(valuation, kept);
}

export function clippedTypes({ types, singles }: Prior, caps: Float64Array): Valuation[] {
  return types.map((valuation, type) => clipped(valuation, item => singles[type * caps.length + item], caps));
}

function marginals(lottery: Lottery, m: number): Float64Array {
  const chances = new Float64Array(m);
  for (const { bundle, weight } of lottery) for (const item of bundle) chances[item] += weight;
  return chances.map(chance => (chance > NEGLIGIBLE ? Math.min(1, chance) : 0));
}

function itemThresholds({ singles, probabilities }: Prior, chances: Float64Array[], m: number): Float64Array {
  return new Float64Array(m).map((_, item) => {
    const won = probabilities.reduce((total, probability, type) => total + probability * chances[type][item], 0);
    const values = Float64Array.from(probabilities, (_, type) => singles[type * m + item]);
    return leastThreshold(values, probabilities, B * won);
  });
}

/** The least x ≥ 0 with Σ_j Pr[v(j) > max(β_j, base_j + x)] ≤ 1/2: that is c when the base is β, and τ when it is p. */
function margin({ singles, probabilities, wholes }: Prior, beta: Float64Array, base: Float64Array): number {
  const amounts: number[] = [];
  const weights: number[] = [];
  singles.forEach((value, cell) => {
    const [type, item] = [Math.floor(cell / beta.length), cell % beta.length];
    if (value <= Math.max(beta[item], base[item]) + TIE * wholes[type]) return;
    amounts.push(value - base[item]);
    weights.push(probabilities[type]);
  });
  return tidy(leastThreshold(Float64Array.from(amounts), weights, 1 / 2));
}

interface Capped {
  value: number;
  duals: Float64Array;
  lottery(): Lottery;
}

/** The one-buyer configuration LP. A buyer with a price for each item fills every capacity, at those prices. */
function withinCapacities(valuation: Valuation, capacities: Float64Array, additive: boolean): Capped {
  const open = valuation.items.filter(item => capacities[item] > 0);
  if (additive || open.length <= 1) {
    const duals = new Float64Array(capacities.length);
    for (const item of open) duals[item] = valuation.value([item]);
    const value = open.reduce((total, item) => total + duals[item] * capacities[item], 0);
    return { value, duals, lottery: () => nestedLottery(open, item => capacities[item]) };
  }
  const positive = capacities.map(capacity => capacity || 1);
  const { value, itemDuals, columns } = solveConfiguration([restrict(valuation, open)], positive);
  return { value, duals: itemDuals, lottery: () => columns };
}

export function analyseCore({ joint, lotteries }: InterimRule, stage?: Phase): CoreAnalysis {
  const { m, priors, priorOf } = joint;
  const { rungs } = ladderOf(m);
  const ladder = rungs.map(() => ({ value: 0, charges: new Float64Array(m) }));
  const beta: Float64Array[] = [];
  const c: number[] = [];
  const coreTypes = (index: number): Valuation[] =>
    clippedTypes(
      priors[index],
      beta[index].map(threshold => threshold + c[index]),
    );
  let value = 0;
  priors.forEach((prior, index) => {
    const chances = lotteries[index].map(lottery => marginals(lottery, m));
    beta.push(priorOf.length === 1 ? new Float64Array(m) : itemThresholds(prior, chances, m));
    c.push(margin(prior, beta[index], beta[index]));
    coreTypes(index).forEach((valuation, type) => {
      const mass = prior.members.length * prior.probabilities[type];
      for (const { bundle, weight } of lotteries[index][type]) value += mass * weight * valuation.value(bundle);
      ladder.forEach((rung, k) => {
        const scaled = chances[type].map(chance => chance * rungs[k]);
        const capped = withinCapacities(valuation, scaled, prior.additive);
        rung.value += mass * capped.value;
        chances[type].forEach((chance, item) => (rung.charges[item] += mass * chance * capped.duals[item]));
      });
      if (type % 64 === 0) stage?.progress((index + type / prior.types.length) / priors.length);
      if (stage && isPast(stage.deadline))
        throw new Failure('too-large', 'The core cannot be found in the time allowed.');
    });
  });
  const k = steepestRung(ladder.map(rung => rung.value));
  const prices = ladder[k + 1].charges.map(charge => tidy(rungs[k] * charge));
  const tau = priors.map((prior, index) => margin(prior, beta[index], prices));
  const gap = tidy(ladder[k].value - ladder[k + 1].value);
  const lambda = (): Lottery[][] =>
    priors.map(({ additive }, index) =>
      coreTypes(index).map((valuation, type) => {
        const capacities = marginals(lotteries[index][type], m).map(chance => chance * rungs[k]);
        return withinCapacities(valuation, capacities, additive).lottery();
      }),
    );
  return { value: tidy(value), beta, c, tau, prices, q: rungs[k], gap, lambda };
}
