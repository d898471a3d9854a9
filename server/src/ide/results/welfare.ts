// A run of prices also evaluates the file's `prices` blocks. A block that changes later is evaluated alone, and its
// figures are put in here.

import { type EvaluationResult, type Pricing, reconciledFigures, type WelfareResult } from '../../api/records';
import { memoise } from '../../numerics/memo';
import { type Earlier, type Priced, robustTitles } from '../../present/editor/titles';
import { isComputed } from '../../present/pricings';
import { blockKey, blocksOf, freshResult, type ResultsView, revenueOf, type Shown, shown } from './store';

function withCurrentBlocks(view: ResultsView, result: WelfareResult): WelfareResult {
  const included = new Map(result.pricings.filter(each => !isComputed(result, each)).map(each => [each.name, each]));
  const notes = new Set(result.notes);
  const own = [...blocksOf(view.overview)].flatMap(([name, prices]) => {
    const pricing = included.get(name);
    if (pricing && result.items.every((item, at) => pricing.prices[item] === prices[at])) return pricing;
    const apart = freshResult(shown<EvaluationResult>(view, blockKey(name)));
    for (const note of apart?.notes ?? []) notes.add(note);
    return apart?.pricing ?? [];
  });
  if (own.length === included.size && own.every(pricing => pricing === included.get(pricing.name))) return result;
  const computed = result.pricings.filter(pricing => isComputed(result, pricing));
  return reconciledFigures({ ...result, pricings: [...computed, ...own], notes: [...notes] });
}

/** If it is fresh, it holds just those blocks whose figures are fresh too. */
export const welfareOf = memoise((view: ResultsView): Shown<WelfareResult> | undefined => {
  const run = shown<WelfareResult>(view, 'prices');
  return run?.fresh && run.result ? { ...run, result: withCurrentBlocks(view, run.result) } : run;
});

const byName = memoise(({ pricings }: WelfareResult) => new Map(pricings.map(pricing => [pricing.name, pricing])));

export interface PricingInResult {
  pricing: Pricing;
  welfare: WelfareResult;
}

/** The latest figures of a pricing or a block. */
export function pricingOf(view: ResultsView, name: string): Pick<Shown<PricingInResult>, 'fresh' | 'result'> {
  const run = welfareOf(view);
  if (!run?.result) return { fresh: false };
  const welfare = run.result;
  const current = run.fresh ? byName(welfare).get(name) : undefined;
  const apart = shown<EvaluationResult>(view, blockKey(name));
  const pricing =
    current ??
    (apart?.key.startsWith(run.key) ? apart.result?.pricing : undefined) ??
    byName(view.store.get('prices')?.result as WelfareResult).get(name);
  return { fresh: current !== undefined, result: pricing && { pricing, welfare } };
}

/** The blocks that fresh prices have no figures for. */
export function changedBlocks(view: ResultsView): string[] {
  const welfare = freshResult(welfareOf(view));
  return welfare ? [...blocksOf(view.overview).keys()].filter(name => !byName(welfare).has(name)) : [];
}

/** What the figures after an edit are compared with: those that are fresh and final now, or else the last that were. */
export function figuresBeforeEdit(view: ResultsView): Earlier {
  const welfare = freshResult(welfareOf(view));
  const final = welfare && !welfare.pending ? welfare.pricings : [];
  const now = final.map((pricing): [string, Priced] => [pricing.name, { pricing, optimum: welfare!.optimum }]);
  const kept = [...(view.earlier?.pricings ?? [])].filter(
    ([name]) => name === 'log-log' || view.overview.prices.some(block => block.name === name),
  );
  return {
    pricings: new Map([...kept, ...now]),
    revenue: freshResult(revenueOf(view)) ?? view.earlier?.revenue,
    robustLeads: welfare?.ceiling ? robustTitles(welfare, view.digits).length > 0 : view.earlier?.robustLeads,
  };
}
