import type { Market, NamedPrices } from '../market/market';
import type { Note, WithNotes } from '../market/notes';
import type { Run } from '../market/run';
import { Failure } from '../numerics/failure';
import type { Figure } from '../numerics/figure';
import { checkAffordable } from '../sale/expectation';
import { type TypeSpace, typeSpaceOf } from '../sale/type-space';
import { loadSolversFor } from '../solve/integer';
import { type NamedMethod, type Welfare, WelfareDraft } from './draft';
import { isSlow, roughRun } from './early';
import { type Evaluation, evaluatePricing, evaluateRoughly } from './evaluate';
import { FLOOR } from './floor';
import { guaranteeNotes } from './guarantee';
import { ONLINE_POLICY } from './online';
import { OPTIMUM, optimumOf } from './optimum';
import { missedOutcomeNotes, pricesResult } from './prices';
import { type PricingMethod, PRICINGS } from './pricings';
import { LADDER, logLogPrices } from './pricings/log-log';
import { mayBeProved, ROBUST } from './pricings/robust';
import type { PricesResult } from './results';
import { ITEM_PRICE_SALE } from './sale-figures';
import { WORST_CASE } from './worst-case/sampled';

/** What a pool's threads can be asked to do. */
export const WELFARE_TASKS = [LADDER, OPTIMUM, ITEM_PRICE_SALE, FLOOR, WORST_CASE, ROBUST, ONLINE_POLICY];

export async function prepare(market: Market, run: Run): Promise<TypeSpace> {
  const space = typeSpaceOf(market);
  await loadSolversFor(market);
  checkAffordable(space.plan(run.options), run.options, space);
  return space;
}

export async function computePrices(market: Market, run: Run): Promise<WithNotes<PricesResult>> {
  const space = await prepare(market, run);
  const logLog = await logLogPrices(space, run);
  const result = await pricesResult(space, run, market, logLog);
  return { ...result, notes: [...result.notes, ...missedOutcomeNotes(space, [logLog.theorem.certificate])] };
}

export async function expectedOptimum(market: Market, run: Run): Promise<Figure> {
  return (await optimumOf(await prepare(market, run), run)).figure;
}

/** The figures of given prices alone: no pricing is computed, and no benchmark. */
export async function computeEvaluation(market: Market, run: Run, { name, prices }: NamedPrices): Promise<Evaluation> {
  const space = await prepare(market, run);
  const { pricing, notes } = await evaluatePricing(space, run, name, { prices: Float64Array.from(prices) });
  return { pricing, notes: [...notes, ...guaranteeNotes([pricing])] };
}

export interface WelfareRequest {
  /** By default, every pricing that the market has. */
  pricings?: string[];
  /** Gives rough figures first whenever the market is sampled, and not only when it is costly. */
  preview?: boolean;
  /**
   * Gets the log-log prices and the file's own at each step, if more is to come: rough, final, with the optimum, and
   * with the robust prices where those come early.
   */
  onPartial?(result: Welfare): void;
}

/** The pricings to evaluate, by name and in the order of the result. */
export function chosenPricings(market: Market, asked?: string[]): NamedMethod[] {
  const { robust, ...others } = PRICINGS;
  const methods = new Map<string, PricingMethod>(Object.entries(others));
  for (const { name, prices } of market.prices) {
    const notes: Note[] = name === 'robust' ? [{ code: 'pricing-gives-way', pricing: name }] : [];
    methods.set(name, { propose: async () => ({ prices: Float64Array.from(prices), notes }), comesFirst: true });
  }
  // It comes last, so that the file's own prices keep their places in the list.
  if (!methods.has('robust')) methods.set('robust', robust);
  const unknown = asked?.find(name => !methods.has(name));
  const choices =
    [...methods.keys()].slice(0, 20).join(', ') + (methods.size > 20 ? ` and ${methods.size - 20} more` : '');
  if (unknown !== undefined)
    throw new Failure('bad-request', `There is no pricing called '${unknown}'. Choose from ${choices}.`);
  return [...methods].filter(
    ([name, { isOffered }]) => asked?.includes(name) ?? isOffered?.(typeSpaceOf(market)) ?? true,
  );
}

export async function computeWelfare(market: Market, run: Run, ask: WelfareRequest = {}): Promise<Welfare> {
  const chosen = chosenPricings(market, ask.pricings);
  const first = chosen.filter(([, method]) => method.comesFirst);
  const slower = chosen.filter(([, method]) => !method.comesFirst);
  const onPartial = first.length > 0 ? ask.onPartial : undefined;
  const space = await prepare(market, run);

  const rough = onPartial && roughRun(space, run, ask.preview);
  if (rough) {
    const preview = new WelfareDraft(space, rough, market, chosen);
    await preview.add(first, evaluateRoughly);
    onPartial(await preview.result('prices'));
  }
  const draft = new WelfareDraft(space, run, market, chosen);
  await draft.add(first);
  if (onPartial && isSlow(space, run) && !draft.hasBenchmarks) onPartial(await draft.result('optimum'));
  if (slower.length > 0) {
    // Under a time limit the searches use what is left, so the benchmarks come before them even if nobody watches.
    const partial = await draft.result();
    onPartial?.(partial);
    // The robust prices lead the results, so where they can be proved they do not wait for the other searches.
    const early = slower.filter(([name]) => name === 'robust' && slower.length > 1 && mayBeProved(space, run));
    await draft.add(early);
    if (early.length > 0) onPartial?.(await draft.result());
    await draft.add(slower.filter(method => !early.includes(method)));
  }
  return draft.result();
}
