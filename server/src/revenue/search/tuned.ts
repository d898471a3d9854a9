import { runAspe, withoutFees, type Aspe } from '../mechanisms/aspe';
import { withBestFees } from '../mechanisms/best-fees';
import { withLinearFees } from '../mechanisms/linear-fees';
import { Shop } from '../mechanisms/shop';
import type { Benchmark } from '../optimum';
import { typicalValue } from '../priors';
import { unlessTooLarge, type Stage, type Workshop } from '../workshop';
import { dialsFor, exactLandscape, SEARCH_STEPS, searchPrices, type Landscape } from './anonymous';
import { costOfPath, drawPaths, runPaths, type FeePolicy } from './paths';
import { separatePrices, welfareShares } from './starts';
import { steeringPrices } from './steering';

const EVALUATIONS_ON_PATHS = 120;
const MOST_PATHS = 2048;

/** Searches anonymous prices, without fees and with them. */
export class PriceTuner {
  private readonly classes: number[][];
  private readonly zero: Float64Array;
  private readonly separate: Float64Array;

  constructor(
    private readonly workshop: Workshop,
    private readonly benchmark: Benchmark,
  ) {
    this.classes = workshop.census.classes;
    this.zero = new Float64Array(workshop.census.m);
    this.separate = separatePrices(workshop.wide, this.classes);
  }

  itemPrices(stage: Stage): Float64Array {
    const { workshop, separate } = this;
    if (workshop.census.groups.every(group => group.additive)) return separate;
    const exact = exactLandscape(workshop, false, [separate, separate.map(price => price / 2)]);
    const starts = exact ? [separate] : [separate, this.shares()];
    const landscape = exact ?? this.onPaths(stage, (paths, prices) => runPaths(workshop.wide, paths, prices).revenue);
    const found = this.search(landscape, starts, stage);
    const { realShop } = workshop;
    if (landscape.precise || !realShop) return found;
    const best = unlessTooLarge(() =>
      this.bestOf([found, separate].map(prices => ({ prices, ...runAspe(realShop, withoutFees(prices)) }))),
    );
    return best?.prices ?? found;
  }

  /** With the best fees, the result earns at least as much as any fees would at any of the `known` prices. */
  tunedAspe(known: Float64Array[], stage: Stage): Aspe {
    const { workshop, zero } = this;
    const { bundles } = this.benchmark;
    const steering = bundles ? [steeringPrices(workshop.wide, bundles, () => workshop.isLate(stage))] : [];
    const starts = [...known, zero, ...steering];
    const exact = exactLandscape(workshop, true, starts);
    if (!exact) return this.tunedOnPaths(starts, stage);
    const found = this.search(exact, starts, stage);
    return this.withListedFees([found, ...starts]) ?? this.tunedOnPaths(starts, stage);
  }

  private search(landscape: Landscape, starts: Float64Array[], stage: Stage): Float64Array {
    const { optimum, bundles } = this.benchmark;
    // With known values, the one path is the real market.
    const ceiling = optimum.exact && (landscape.precise || bundles) ? optimum.value : undefined;
    return searchPrices(this.workshop, { ...landscape, ceiling }, starts, stage);
  }

  private withListedFees(candidates: Float64Array[]): Aspe | undefined {
    const { workshop } = this;
    const fitIn = (shop: Shop): Aspe | undefined => {
      const stepsBefore = shop.steps;
      const fitted: (Aspe & { revenue: number })[] = [];
      for (const prices of candidates) {
        const aspe = unlessTooLarge(() => withBestFees(shop, prices));
        if (!aspe && fitted.length === 0) return undefined;
        if (aspe) fitted.push(aspe);
        if (shop.steps - stepsBefore > 2 * SEARCH_STEPS || Date.now() >= workshop.run.deadline) break;
      }
      return this.bestOf(fitted);
    };
    const { realShop } = workshop;
    return (realShop && fitIn(realShop)) ?? (workshop.listsEverySet ? fitIn(new Shop(workshop.fine)) : undefined);
  }

  /** A last dial, after the prices, says how much an item is worth keeping for later buyers. */
  private tunedOnPaths(known: Float64Array[], stage: Stage): Aspe {
    const { workshop, classes } = this;
    const { wide, market } = workshop;
    const { m } = wide;
    const { bundles } = this.benchmark;
    const unit = typicalValue(wide) || 1;
    const shares = this.shares();
    const run = (paths: number[][], point: Float64Array, admitted?: boolean[]): ReturnType<typeof runPaths> => {
      const policy: FeePolicy = { classes, keeping: shares.map(price => (price * point[m]) / unit), admitted };
      return runPaths(wide, paths, point.subarray(0, m), policy);
    };
    // When values are known, the buyers to let in are those who win something in the best allocation.
    const policies = bundles ? [undefined, bundles.map(bundle => bundle.length > 0)] : [undefined];
    const bestRun = (paths: number[][], point: Float64Array): ReturnType<typeof runPaths> =>
      this.bestOf(policies.map(admitted => run(paths, point, admitted)));

    const landscape = this.onPaths(stage, (paths, point) => bestRun(paths, point).revenue);
    landscape.dials.push({ items: [m], knots: [0, 1.5 * unit] });
    const starts = [...known, shares].map(prices => Float64Array.of(...prices, 0.75 * unit));
    const point = this.search(landscape, starts, stage);
    const prices = point.slice(0, m);
    const listed = this.withListedFees([prices, ...known]);
    if (listed) return listed;
    const effort = workshop.isLate(stage) ? SEARCH_STEPS / 50 : SEARCH_STEPS / 3;
    const paths = drawPaths(wide, Math.min(4 * MOST_PATHS, 8 + effort / costOfPath(wide)), stage.random);
    return withLinearFees(market, prices, bestRun(paths, point).fees);
  }

  private onPaths(stage: Stage, revenueOn: (paths: number[][], prices: Float64Array) => number): Landscape {
    const { wide } = this.workshop;
    const cost = costOfPath(wide);
    const paths = drawPaths(wide, Math.min(MOST_PATHS, 4 + SEARCH_STEPS / (EVALUATIONS_ON_PATHS * cost)), stage.random);
    const dials = dialsFor(this.workshop, wide, this.classes);
    const evaluations = Math.min(SEARCH_STEPS / (cost * paths[0].length), 150 * (dials.length + 1));
    return { population: wide, dials, evaluations, precise: false, score: prices => revenueOn(paths, prices) };
  }

  private shares(): Float64Array {
    const { rule } = this.benchmark;
    return rule ? welfareShares(rule, this.classes) : this.separate;
  }

  /** The first, unless a later one is really better. */
  private bestOf<Candidate extends { revenue: number }>(candidates: Candidate[]): Candidate {
    return candidates.reduce((best, candidate) => (candidate.revenue > best.revenue * (1 + 1e-11) ? candidate : best));
  }
}
