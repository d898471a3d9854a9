import type { Marginal } from '../../market/marginal';
import { ALLOWANCES } from '../../numerics/budget';
import { isPast } from '../../numerics/clock';
import { unlessTooLarge } from '../../numerics/failure';
import { memoise } from '../../numerics/memo';
import { bestOf } from '../../numerics/search';
import type { Phase, RevenueContext } from '../context';
import { type Aspe, runAspe, withoutFees } from '../formats/aspe';
import { withBestFees } from '../formats/best-fees';
import { DemandCache } from '../formats/demand-cache';
import { withLinearFees } from '../formats/linear-fees';
import type { OptimalRevenue } from '../optimum';
import { typicalValue } from '../priors';
import { coordinatesFor, exactObjective, type Objective, searchAnonymousPrices } from './anonymous';
import { bestAnonymousPrice } from './best-offer';
import { costOfPath, drawPaths, type FeePolicy, runPaths } from './paths';
import { separatePrices, welfareShares } from './starts';
import { steeringPrices } from './steering';

const EVALUATIONS_ON_PATHS = 120;
const MOST_PATHS = 2048;
/** A path costs this many times less when its buyers choose item by item. */
const SPEED_UP_BY_ITEM = 2;

const revenueOf = ({ revenue }: { revenue: number }): number => revenue;

/** Searches anonymous prices, without fees and with them. */
export class PriceTuner {
  private readonly classes: number[][];
  private readonly zero: Float64Array;
  private readonly separate: Float64Array;
  private withoutFees?: Float64Array;

  constructor(
    private readonly context: RevenueContext,
    private readonly rev: OptimalRevenue,
  ) {
    this.classes = context.catalog.classes;
    this.zero = new Float64Array(context.catalog.m);
    this.separate = separatePrices(context.searchPrior, this.classes);
  }

  /** The best prices found with no fee. Other searches start from them, so they are kept. */
  itemPrices(): Float64Array {
    return (this.withoutFees ??= this.searchItemPrices(this.context.stage('Searching item prices', 0.2)));
  }

  private searchItemPrices(stage: Phase): Float64Array {
    const { context, separate } = this;
    const { items } = context.unlisted;
    if (items) {
      const bestFor = memoise((marginals: Marginal[]) => bestAnonymousPrice(marginals, context.catalog.counts));
      return Float64Array.from(items, bestFor);
    }
    if (context.catalog.cohorts.every(group => group.additive)) return separate;
    const exact = exactObjective(context, false, [separate, separate.map(price => price / 2)]);
    const starts = exact ? [separate] : [separate, this.shares()];
    const objective =
      exact ?? this.onPaths(stage, (paths, prices) => runPaths(context.searchPrior, paths, prices).revenue);
    const found = this.search(objective, starts, stage);
    const { realDemands } = context;
    if (objective.precise || !realDemands) return found;
    const earns = (prices: Float64Array): number => runAspe(realDemands, withoutFees(prices)).revenue;
    return unlessTooLarge(() => bestOf([found, separate], earns)) ?? found;
  }

  /** With the best fees, the result earns at least as much as any fees would at any of the `known` prices. */
  tunedAspe(known: Float64Array[], stage: Phase): Aspe {
    const { context, zero } = this;
    const { bundles } = this.rev;
    const steering = bundles ? [steeringPrices(context.searchPrior, bundles, () => context.isLate(stage))] : [];
    const starts = [...known, zero, ...steering];
    const exact = exactObjective(context, true, starts);
    if (!exact) return this.tunedOnPaths(starts, stage);
    const found = this.search(exact, starts, stage);
    return this.withListedFees([found, ...starts]) ?? this.tunedOnPaths(starts, stage);
  }

  private search(objective: Objective, starts: Float64Array[], stage: Phase): Float64Array {
    const { optimum, bundles } = this.rev;
    // With known values, the one path is the real market.
    const ceiling = optimum.exact && (objective.precise || bundles) ? optimum.value : undefined;
    return searchAnonymousPrices(this.context, { ...objective, ceiling }, starts, stage);
  }

  private withListedFees(candidates: Float64Array[]): Aspe | undefined {
    const { context } = this;
    const fitIn = (cache: DemandCache): Aspe | undefined => {
      const stepsBefore = cache.budget.spent;
      const fitted: (Aspe & { revenue: number })[] = [];
      for (const prices of candidates) {
        const aspe = unlessTooLarge(() => withBestFees(cache, prices));
        if (!aspe && fitted.length === 0) return undefined;
        if (aspe) fitted.push(aspe);
        if (cache.budget.spent - stepsBefore > 2 * ALLOWANCES.revenue.search || isPast(context.run.deadline)) break;
      }
      return bestOf(fitted, revenueOf);
    };
    const { realDemands } = context;
    return (
      (realDemands && fitIn(realDemands)) ??
      (context.listsEverySet ? fitIn(new DemandCache(context.priorForFees)) : undefined)
    );
  }

  /** A last coordinate, after the prices, says how much an item is worth keeping for later buyers. */
  private tunedOnPaths(known: Float64Array[], stage: Phase): Aspe {
    const { context, classes } = this;
    const { searchPrior, market } = context;
    const { m } = searchPrior;
    const { bundles } = this.rev;
    const unit = typicalValue(searchPrior) || 1;
    const shares = this.shares();
    const run = (paths: number[][], point: Float64Array, admitted?: boolean[]): ReturnType<typeof runPaths> => {
      const continuationValue = shares.map(price => (price * point[m]) / unit);
      const policy: FeePolicy = { classes, continuationValue, admitted };
      return runPaths(searchPrior, paths, point.subarray(0, m), policy);
    };
    // When values are known, the buyers to let in are those who win something in the best allocation.
    const policies = bundles ? [undefined, bundles.map(bundle => bundle.length > 0)] : [undefined];
    const bestRun = (paths: number[][], point: Float64Array): ReturnType<typeof runPaths> =>
      bestOf(
        policies.map(admitted => run(paths, point, admitted)),
        revenueOf,
      );

    const objective = this.onPaths(stage, (paths, point) => bestRun(paths, point).revenue);
    objective.coordinates.push({ items: [m], knots: [0, 1.5 * unit] });
    const starts = [...known, shares].map(prices => Float64Array.of(...prices, 0.75 * unit));
    const point = this.search(objective, starts, stage);
    const prices = point.slice(0, m);
    // An additive buyer's best fee is close to linear in the items left, so the paths have already judged the starts.
    const listed = this.withListedFees(context.isSeparable ? [prices] : [prices, ...known]);
    if (listed) return listed;
    const steps = context.isLate(stage) ? ALLOWANCES.revenue.search / 50 : ALLOWANCES.revenue.search / 3;
    const paths = drawPaths(searchPrior, Math.min(4 * MOST_PATHS, 8 + steps / costOfPath(searchPrior)), stage.random);
    return withLinearFees(market, prices, bestRun(paths, point).fees);
  }

  private onPaths(stage: Phase, revenueOn: (paths: number[][], prices: Float64Array) => number): Objective {
    const { searchPrior, isSeparable } = this.context;
    const cost = costOfPath(searchPrior) / (isSeparable ? SPEED_UP_BY_ITEM : 1);
    const affordable = 4 + ALLOWANCES.revenue.search / (EVALUATIONS_ON_PATHS * cost);
    // Paths that hold every type once show each item's own distribution without error, so fewer scores are needed.
    const everyType = Math.max(...searchPrior.priors.map(prior => (prior.exact ? 0 : prior.types.length)));
    const pathCount = isSeparable && everyType <= affordable ? everyType : Math.min(MOST_PATHS, affordable);
    const paths = drawPaths(searchPrior, pathCount, stage.random);
    const coordinates = coordinatesFor(this.context, searchPrior, this.classes);
    const most = isSeparable ? 80 * coordinates.length : 150 * (coordinates.length + 1);
    const evaluations = Math.min(ALLOWANCES.revenue.search / (cost * paths[0].length), most);
    return { joint: searchPrior, coordinates, evaluations, precise: false, score: prices => revenueOn(paths, prices) };
  }

  private shares(): Float64Array {
    const { rule } = this.rev;
    return rule ? welfareShares(rule, this.classes) : this.separate;
  }
}
