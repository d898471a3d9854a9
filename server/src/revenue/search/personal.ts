import { range } from '../../market/bundle';
import { KDemand } from '../../market/valuations/k-demand';
import { ALLOWANCES } from '../../numerics/budget';
import { unlessTooLarge } from '../../numerics/failure';
import { tidy } from '../../numerics/figure';
import { bestOf } from '../../numerics/search';
import { bestAllocation } from '../../solve/allocation';
import type { Phase, RevenueContext } from '../context';
import type { CoreAnalysis } from '../core';
import { lotPricesOf, sequentialPrices } from '../formats/lot';
import { type PersonalPrices, runRspm } from '../formats/rspm';
import { allowsShortcuts, type JointPrior, typicalValue } from '../priors';
import { searchOnPaths } from './personal-paths';
import { CoordinateAscent } from './personal-sets';
import { valuesFor } from './starts';

const MOST_ENUMERATED_ITEMS = 14;
const MOST_RESTARTS = 300;
const FEWEST_SWEEPS = 12;
const FEWEST_TYPES = 64;

/** Each item sold as if it were the only one. With one item that is the best RSPM. */
function itemByItem(joint: JointPrior, classes: number[][]): PersonalPrices {
  const prices = joint.priorOf.map(() => new Float64Array(joint.m));
  for (const items of classes) {
    sequentialPrices(joint, prior => valuesFor(prior, items[0])).forEach((price, buyer) => {
      for (const item of items) prices[buyer][item] = tidy(price);
    });
  }
  return prices;
}

/** The prices that the paper's analysis posts: β, β + c, and the greater of β and p + τ. */
function fromThresholds({ priors, priorOf }: JointPrior, { beta, c, tau, prices }: CoreAnalysis): PersonalPrices[] {
  const rules = [
    (prior: number, item: number): number => beta[prior][item],
    (prior: number, item: number): number => beta[prior][item] + c[prior],
    (prior: number, item: number): number => Math.max(beta[prior][item], prices[item] + tau[prior]),
  ];
  return rules.map(rule => {
    const offers = new Map(priors.map((prior, index) => [prior, prices.map((_, item) => tidy(rule(index, item)))]));
    return priorOf.map(prior => offers.get(prior)!);
  });
}

/** With known values the best RSPM offers each buyer its item in the best matching, at its value. */
function bestMatching({ priorOf, m }: JointPrior): PersonalPrices {
  const buyers = priorOf.map(({ singles }) => {
    const items = range(m).filter(item => singles[item] > 0);
    const values = items.map(item => singles[item]);
    return new KDemand(items, values, 1);
  });
  return bestAllocation(buyers, m).bundles.map((bundle, buyer) => {
    const { singles } = priorOf[buyer];
    const won = bundle.reduce((best, item) => (singles[item] > singles[best] ? item : best), bundle[0]);
    return singles.map((value, item) => (item === won && value > 0 ? tidy(value) : Infinity));
  });
}

/** The real market, or a discretised one, if enough sweeps over every set of remaining items can be afforded. */
function priorForAscent({ catalog, market }: RevenueContext): JointPrior | undefined {
  const { m, real } = catalog;
  if (m > MOST_ENUMERATED_ITEMS) return undefined;
  let [sets, withinReach, ofSize] = [0, 0, 1];
  for (let sold = 0; sold < market.buyers.length; sold++) {
    withinReach += ofSize;
    ofSize *= (m - sold) / (sold + 1);
    sets += withinReach;
  }
  const costPerType = sets * m * (m + 40);
  const affordable = (ALLOWANCES.revenue.search / FEWEST_SWEEPS - 4 * market.buyers.length * 2 ** m) / costPerType;
  if (real?.priors.every(prior => prior.types.length + 4 <= affordable)) return real;
  if (affordable < FEWEST_TYPES) return undefined;
  const joint = catalog.discretised(Math.min(2048, affordable));
  return allowsShortcuts(joint) ? catalog.widenedFor(2, joint) : joint;
}

/** Local search from each start, then repeatedly from the best with some prices moved to other support points. */
function ascend(context: RevenueContext, joint: JointPrior, starts: PersonalPrices[], stage: Phase): PersonalPrices {
  const { m, priorOf } = joint;
  const { random } = stage;
  const ascent = new CoordinateAscent(joint);
  const tolerance = 1e-9 * typicalValue(joint);
  const exhausted = (): boolean => ascent.budget.left < 0 || context.isLate(stage);
  let best = { prices: starts[0], revenue: -Infinity };
  const perturbed = (chance: number): PersonalPrices =>
    best.prices.map((offer, buyer) => {
      const { singles, types } = priorOf[buyer];
      const pick = (item: number): number => tidy(singles[Math.floor(random() * types.length) * m + item]) || Infinity;
      return offer.map((price, item) => (random() >= chance ? price : random() < 0.25 ? Infinity : pick(item)));
    });
  const restarts = joint.exact ? Math.min(MOST_RESTARTS, 20 * m * priorOf.length) : 8;
  for (let round = 0; round < starts.length + restarts && !exhausted(); round++) {
    const prices = round < starts.length ? [...starts[round]] : perturbed(random() ** 2 + 1 / (m * priorOf.length));
    let revenue = ascent.sweep(prices);
    // Two prices can undercut each other by tiny steps for ever, so a sweep must gain more than that.
    for (let before = -Infinity; revenue > before * (1 + 1e-5) + tolerance && !exhausted();) {
      before = revenue;
      revenue = ascent.sweep(prices);
    }
    if (revenue > best.revenue + tolerance) best = { prices, revenue };
    stage.progress(Math.max(round / (starts.length + restarts), ascent.budget.spent / ascent.budget.limit));
  }
  return best.prices;
}

/** `continuationValue` gives a rough worth of each item to other buyers. */
export function searchRspm(
  context: RevenueContext,
  core: CoreAnalysis | undefined,
  continuationValue: Float64Array,
  stage: Phase,
): PersonalPrices {
  const { searchPrior, catalog } = context;
  const { soleItem } = context.unlisted;
  if (soleItem !== undefined)
    return lotPricesOf(context).map(price => new Float64Array(catalog.m).fill(Infinity).with(soleItem, price));
  if (searchPrior.priors.every(prior => prior.types.length === 1)) return bestMatching(searchPrior);
  const { classes } = catalog;
  const separately = itemByItem(searchPrior, classes);
  if (searchPrior.valued.length <= 1) return separately;
  const starts = [separately, ...(core ? fromThresholds(searchPrior, core) : [])];
  const joint = priorForAscent(context);
  const onPaths = (): PersonalPrices => searchOnPaths(context, classes, continuationValue, starts, stage);
  // One price at a time, an ascent takes many sweeps to raise all of a buyer's prices. The paths move them together.
  const found = joint ? ascend(context, joint, allowsShortcuts(joint) ? [onPaths()] : starts, stage) : onPaths();
  if (joint?.exact || !catalog.real) return found;
  const earns = (prices: PersonalPrices): number => runRspm(searchPrior, prices).revenue;
  return unlessTooLarge(() => bestOf([found, separately], earns)) ?? found;
}
