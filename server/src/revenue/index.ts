import { byBuyer } from '../market/cohorts';
import { ladderOf } from '../market/ladder';
import { byItem, type Market } from '../market/market';
import type { WithNotes } from '../market/notes';
import { confidenceOf, type Run } from '../market/run';
import { unlessTooLarge } from '../numerics/failure';
import { tidy } from '../numerics/figure';
import { loadSolversFor } from '../solve/integer';
import { BENCHMARK_TASKS, evaluateBenchmarks } from './benchmarks';
import { bestKnownOf, bestMechanismOf, SAME_REVENUE, withinRev } from './best';
import { RevenueContext } from './context';
import { analyseCore, type CoreAnalysis } from './core';
import { evaluateMechanisms } from './evaluate';
import { MECHANISM_SALE } from './formats';
import { buildMechanisms } from './mechanisms';
import { dominateSpecialCases } from './mechanisms/tuned-aspe';
import { theoremObstacles } from './obstacles';
import { type OptimalRevenue, optimalRevenueOf } from './optimum';
import { optimalMenuOf } from './optimum/menu';
import { reconciled } from './optimum/reconcile';
import { type Core, MECHANISMS, type RevenueResult } from './results';
import { PriceTuner } from './search/tuned';
import { VIRTUAL_WELFARE } from './virtual-values/virtual-welfare';

/** What a pool's threads can be asked to do. */
export const REVENUE_TASKS = [MECHANISM_SALE, VIRTUAL_WELFARE, ...BENCHMARK_TASKS];

function printedCore(market: Market, core: CoreAnalysis, rule: NonNullable<OptimalRevenue['rule']>): Core {
  const beta = core.beta.map(thresholds => thresholds.map(threshold => tidy(threshold)));
  const betaByItem = beta.map(thresholds => byItem(market.items, thresholds));
  return {
    value: core.value,
    q: core.q,
    beta: byBuyer(market, betaByItem),
    c: byBuyer(market, core.c),
    tau: byBuyer(market, core.tau),
    prices: byItem(market.items, core.prices),
    gap: core.gap,
    allocation: rule.allocation,
    exact: rule.joint.exact,
  };
}

function coreOf(context: RevenueContext, { rule }: OptimalRevenue): [CoreAnalysis, Core] | [] {
  const { notes } = context;
  const core = rule && unlessTooLarge(() => analyseCore(rule, context.stage('Finding the core', 0.5)));
  if (!rule || !core) {
    notes.push({ code: 'no-core' });
    return [];
  }
  if (rule.allocation === 'efficient') notes.push({ code: 'core-of-welfare' });
  if (!rule.joint.exact) notes.push({ code: 'core-discretised' });
  return [core, printedCore(context.market, core, rule)];
}

/** Rev, the core, and every mechanism that can be built at the market's size. */
export async function computeRevenue(market: Market, run: Run): Promise<WithNotes<RevenueResult>> {
  await loadSolversFor(market);
  run.progress('Listing types', 0);
  const context = new RevenueContext(market, run);
  const { notes } = context;
  const rev = await optimalRevenueOf(context);
  const [analysis, core = null] = coreOf(context, rev);
  const built = buildMechanisms({ context, core: analysis, tuner: new PriceTuner(context, rev) });
  const figures = await evaluateMechanisms(context, built);
  dominateSpecialCases(built, figures);
  const mechanisms = MECHANISMS.flatMap(name => {
    const mechanism = built.get(name);
    return mechanism ? [{ name, ...figures.get(name)!, ...mechanism.printed }] : [];
  });

  const benchmarks = await evaluateBenchmarks(context);

  const best = bestMechanismOf(mechanisms);
  const tie = context.catalog.real ? SAME_REVENUE.listed : SAME_REVENUE.integrated;
  const leader = bestKnownOf(best, benchmarks, tie);
  const { optimum, source: optimumSource, note } = reconciled(rev, leader.revenue, tie);
  if (note) notes.unshift(note);
  const shown = {
    mechanisms: mechanisms.map(each => withinRev(each, optimum)),
    benchmarks: benchmarks.map(each => withinRev(each, optimum, tie)),
  };
  const { revenue } = [...shown.mechanisms, ...shown.benchmarks].find(({ name }) => name === leader.name)!;
  const { real } = context.catalog;
  const hasMenu = real && market.buyers.length === 1 && !optimum.bound;
  const optimalMenu = hasMenu ? optimalMenuOf(market, real.priors[0], { ...rev, optimum }, best) : null;
  if (hasMenu && !optimalMenu) notes.push({ code: 'no-menu' });
  if (context.timedOut) notes.push({ code: 'mechanism-search-timed-out' });
  const obstacles = theoremObstacles(market);
  const { alpha } = ladderOf(market.items.length);
  return {
    schema: 1,
    items: market.items,
    buyers: market.buyers.map(buyer => buyer.name),
    optimum,
    optimumSource,
    bestKnown: { name: leader.name, revenue },
    optimalMenu,
    theorem: obstacles.length === 0 ? { factor: 28 + 144 * alpha, alpha } : null,
    best: best.name,
    core,
    ...shown,
    confidence: confidenceOf(run.options),
    notes: [...notes, ...obstacles],
  };
}
