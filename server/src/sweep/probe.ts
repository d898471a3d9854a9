// One ratio of one market, with no figure computed that it does not need.

import type { Market } from '../market/market';
import { planRun } from '../market/plan';
import { confidenceOf, type Run } from '../market/run';
import type { Figure } from '../numerics/figure';
import { mix } from '../numerics/random';
import type { Probe } from './family';
import { revenueRatio, welfareRatio } from './ratios';
import type { HardestRequest, RatioName } from './results';

/** Reading the file again, and passing messages. */
const STEPS_PER_POINT = 1e6;
/** What a search for prices or mechanisms adds, roughly. */
const STEPS_PER_SEARCH = 1e7;
/** The prices, the optimum and the figure itself each have samples of their own. */
const SAMPLED_PASSES = 3;
const SEARCHED_PRICINGS = ['safest', 'tuned', 'robust'];

async function ratioIn(market: Market, run: Run, { ratio, pricing }: HardestRequest): Promise<Figure | null> {
  if (ratio === 'revenue') return revenueRatio(await (await import('../revenue')).computeRevenue(market, run));
  const { figuresFor } = await import('../welfare/one-figure');
  return welfareRatio(await figuresFor(market, run, ratio, pricing), ratio, pricing);
}

function searchesIn(ratio: RatioName, pricing = ''): number {
  return ratio === 'revenue' ? 3 : ratio === 'ceiling' || SEARCHED_PRICINGS.includes(pricing) ? 1 : 0;
}

/**
 * An exact ratio is the one that the run's own seed gives, since that seed also steers the searches for prices. An
 * estimate comes from another seed, which leaves the run's samples fresh for judging the hardest point.
 */
export async function probe(market: Market, run: Run, request: HardestRequest): Promise<Probe> {
  const { options } = run;
  const plan = planRun(market, options);
  const profiles = plan.byItem ? market.items.length : plan.exact ? plan.profiles : plan.samples;
  const pass = profiles * plan.steps * (plan.exact ? 1 : SAMPLED_PASSES);
  const searches = searchesIn(request.ratio, request.pricing);
  const steps = STEPS_PER_POINT + pass + searches * (STEPS_PER_SEARCH * market.items.length ** 2 + 10 * pass);
  const confidence = confidenceOf(options);
  if (plan.exact) {
    const ratio = await ratioIn(market, run, request);
    if (ratio?.exact !== false) return { ratio, steps, confidence };
  }
  const other = { ...run, options: { ...options, seed: 2 ** 32 + (mix(0, options.seed) >>> 0) } };
  const ratio = await ratioIn(market, other, request);
  return { ratio: ratio?.exact ? await ratioIn(market, run, request) : ratio, steps, confidence };
}
