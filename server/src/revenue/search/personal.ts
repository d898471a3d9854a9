import { allItems } from '../../model/bundle';
import { KDemand } from '../../model/valuations/k-demand';
import { bestAllocation } from '../../solve/allocation';
import type { CoreAnalysis } from '../core';
import { sequentialPrices } from '../mechanisms/lot';
import { runRspm, type PersonalPrices } from '../mechanisms/rspm';
import { typicalValue, type Population } from '../priors';
import { tidy } from '../thresholds';
import { unlessTooLarge, type Stage, type Workshop } from '../workshop';
import { SEARCH_STEPS } from './anonymous';
import { searchOnPaths } from './personal-paths';
import { PersonalClimber } from './personal-sets';
import { valuesFor } from './starts';

const MOST_ITEMS_FOLLOWED = 14;
const MOST_RESTARTS = 300;
const FEWEST_SWEEPS = 12;
const FEWEST_TYPES = 64;

/** Each item sold as if it were the only one. With one item that is the best RSPM. */
function itemByItem(population: Population, classes: number[][]): PersonalPrices {
  const prices = population.priorOf.map(() => new Float64Array(population.m));
  for (const items of classes) {
    sequentialPrices(population, prior => valuesFor(prior, items[0])).forEach((price, buyer) => {
      for (const item of items) prices[buyer][item] = tidy(price);
    });
  }
  return prices;
}

/** The prices that the paper's analysis posts: β, β + c, and the greater of β and p + τ. */
function fromThresholds({ priors, priorOf }: Population, { beta, c, tau, prices }: CoreAnalysis): PersonalPrices[] {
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
function bestMatching({ priorOf, m }: Population): PersonalPrices {
  const buyers = priorOf.map(({ singles }) => {
    const items = allItems(m).filter(item => singles[item] > 0);
    return new KDemand(
      items,
      items.map(item => singles[item]),
      1,
    );
  });
  return bestAllocation(buyers, m).bundles.map((bundle, buyer) => {
    const { singles } = priorOf[buyer];
    const won = bundle.reduce((best, item) => (singles[item] > singles[best] ? item : best), bundle[0]);
    return singles.map((value, item) => (item === won && value > 0 ? tidy(value) : Infinity));
  });
}

/** The real market, or a discretised one, if every set of remaining items can be followed often enough. */
function followable({ census, market }: Workshop): Population | undefined {
  const { m, real } = census;
  if (m > MOST_ITEMS_FOLLOWED) return undefined;
  let [sets, withinReach, ofSize] = [0, 0, 1];
  for (let sold = 0; sold < market.buyers.length; sold++) {
    withinReach += ofSize;
    ofSize *= (m - sold) / (sold + 1);
    sets += withinReach;
  }
  const costPerType = sets * m * (m + 40);
  const affordable = (SEARCH_STEPS / FEWEST_SWEEPS - 4 * market.buyers.length * 2 ** m) / costPerType;
  if (real?.priors.every(prior => prior.types.length + 4 <= affordable)) return real;
  return affordable < FEWEST_TYPES ? undefined : census.discretised(Math.min(2048, affordable));
}

/** Climbs from each start, then again and again from the best with some prices moved to other support points. */
function searchOnSets(
  workshop: Workshop,
  population: Population,
  starts: PersonalPrices[],
  stage: Stage,
): PersonalPrices {
  const { m, priorOf } = population;
  const { random } = stage;
  const climber = new PersonalClimber(population);
  const tolerance = 1e-9 * typicalValue(population);
  const exhausted = (): boolean => climber.steps > SEARCH_STEPS / 2 || workshop.isLate(stage);
  let best = { prices: starts[0], revenue: -Infinity };
  const shaken = (chance: number): PersonalPrices =>
    best.prices.map((offer, buyer) => {
      const { singles, types } = priorOf[buyer];
      const pick = (item: number): number => tidy(singles[Math.floor(random() * types.length) * m + item]) || Infinity;
      return offer.map((price, item) => (random() >= chance ? price : random() < 0.25 ? Infinity : pick(item)));
    });
  const restarts = population.exact ? Math.min(MOST_RESTARTS, 20 * m * priorOf.length) : 8;
  for (let round = 0; round < starts.length + restarts && !exhausted(); round++) {
    const prices = round < starts.length ? [...starts[round]] : shaken(random() ** 2 + 1 / (m * priorOf.length));
    let revenue = climber.sweep(prices);
    // Two prices can undercut each other by a hair for ever, so a sweep must gain more than that.
    for (let before = -Infinity; revenue > before * (1 + 1e-5) + tolerance && !exhausted();) {
      before = revenue;
      revenue = climber.sweep(prices);
    }
    if (revenue > best.revenue + tolerance) best = { prices, revenue };
    stage.progress(Math.max(round / (starts.length + restarts), (2 * climber.steps) / SEARCH_STEPS));
  }
  return best.prices;
}

/** `keeping` gives a rough worth of each item to other buyers. */
export function searchRspm(
  workshop: Workshop,
  core: CoreAnalysis | undefined,
  keeping: Float64Array,
  stage: Stage,
): PersonalPrices {
  const { wide, census } = workshop;
  if (wide.priors.every(prior => prior.types.length === 1)) return bestMatching(wide);
  const { classes } = census;
  const separately = itemByItem(wide, classes);
  if (wide.valued.length <= 1) return separately;
  const starts = [separately, ...(core ? fromThresholds(wide, core) : [])];
  const population = followable(workshop);
  const found = population
    ? searchOnSets(workshop, population, starts, stage)
    : searchOnPaths(workshop, classes, keeping, starts, stage);
  if (population?.exact || !census.real) return found;
  const earns = (prices: PersonalPrices): number => runRspm(wide, prices).revenue;
  return unlessTooLarge(() => (earns(separately) > earns(found) * (1 + 1e-11) ? separately : found)) ?? found;
}
