import { byItem, type Market, provedSubadditive } from '../market/market';
import type { Note, WithNotes } from '../market/notes';
import { rareEventNotes } from '../market/rare-events';
import { confidenceOf, type Run } from '../market/run';
import { Failure } from '../numerics/failure';
import type { Figure } from '../numerics/figure';
import { checkAffordable } from '../sale/expectation';
import { type TypeSpace, typeSpaceOf } from '../sale/type-space';
import { loadSolversFor } from '../solve/integer';
import { evaluatePricing, exampleSale } from './evaluate';
import { FLOOR, MOST_FLOOR_ITEMS } from './floor';
import { ONLINE_POLICY, onlineOptimum } from './online';
import { OPTIMUM, optimumOf } from './optimum';
import { type PricingMethod, PRICINGS } from './pricings';
import { hoeffdingSamples, LADDER, logLogPrices } from './pricings/log-log';
import type { PricesResult, Pricing, WelfareResult } from './results';
import { ITEM_PRICE_SALE } from './sale-figures';

/** What a pool's threads can be asked to do. */
export const WELFARE_TASKS = [LADDER, OPTIMUM, ITEM_PRICE_SALE, FLOOR, ONLINE_POLICY];

async function prepare(market: Market, run: Run): Promise<TypeSpace> {
  const space = typeSpaceOf(market);
  checkAffordable(space.plan(run.options), run.options, space);
  await loadSolversFor(market);
  return space;
}

export async function expectedOptimum(market: Market, run: Run): Promise<Figure> {
  return (await optimumOf(await prepare(market, run), run)).figure;
}

function theoremNotes({ buyers }: Market): Note[] {
  for (const verdict of ['refuted', 'unrefuted'] as const) {
    const [first, ...others] = buyers.filter(buyer => buyer.subadditive === verdict);
    if (first) return [{ code: 'no-welfare-theorem', buyer: first.name, others: others.length, verdict }];
  }
  return [];
}

/** About outcomes that the smallest sample behind `figures` may have missed. */
function missedOutcomeNotes(space: TypeSpace, figures: (Figure | null | undefined)[]): Note[] {
  const counts = figures.flatMap(figure => (figure && !figure.exact ? [figure.samples] : []));
  return counts.length === 0 ? [] : rareEventNotes(space.cohorts, Math.min(...counts));
}

export async function computePrices(market: Market, run: Run): Promise<WithNotes<PricesResult>> {
  const space = await prepare(market, run);
  const { options } = run;
  const { prices, errors, theorem, dominatedByOutlier } = await logLogPrices(space, run);
  const { certificate } = theorem;
  const confidence = confidenceOf(options);
  const hoeffding =
    options.epsilon === undefined
      ? undefined
      : hoeffdingSamples(space, options, (await optimumOf(space, run)).figure.value);
  const notes = theoremNotes(market);
  if (!certificate.exact)
    notes.push({ code: 'sampled-prices', samples: certificate.samples, seed: options.seed, confidence });
  if (dominatedByOutlier) notes.push({ code: 'heavy-tail' });
  if (hoeffding !== undefined) notes.push({ code: 'hoeffding', samples: hoeffding });
  return {
    schema: 1,
    items: market.items,
    prices: byItem(market.items, prices),
    pricesExact: !errors,
    ...(errors && { priceErrors: byItem(market.items, errors) }),
    theorem: provedSubadditive(market) ? theorem : null,
    confidence,
    ...(hoeffding !== undefined && { hoeffdingSamples: hoeffding }),
    notes: [...notes, ...missedOutcomeNotes(space, [certificate])],
  };
}

type Welfare = WithNotes<WelfareResult>;

export interface WelfareRequest {
  /** By default, every pricing that the market has. */
  pricings?: string[];
  /** Called once the log-log prices and the file's own are evaluated, if more are to come. */
  onPartial?(result: Welfare): void;
}

/** The pricings to evaluate, by name and in the order in which they are shown. */
function chosenPricings(market: Market, asked?: string[]): [string, PricingMethod][] {
  const methods = new Map<string, PricingMethod>(Object.entries(PRICINGS));
  for (const { name, prices } of market.prices)
    methods.set(name, { propose: async () => ({ prices: Float64Array.from(prices) }), comesFirst: true });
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
  const { pricings, onPartial } = ask;
  const chosen = chosenPricings(market, pricings);
  const space = await prepare(market, run);
  const { theorem, confidence, hoeffdingSamples: hoeffding, notes: priceNotes } = await computePrices(market, run);
  const optimum = await optimumOf(space, run);
  const online = await space.remember('online', run, () => onlineOptimum(space, run, optimum.figure));
  const notes = [...priceNotes.filter(note => note.code !== 'rare-event'), ...optimum.notes, ...online.notes];
  if (space.itemCount > MOST_FLOOR_ITEMS)
    notes.push({ code: 'no-floor', items: space.itemCount, limit: MOST_FLOOR_ITEMS });

  const evaluated = new Map<string, Pricing>();
  const add = async ([name, { propose }]: [string, PricingMethod]): Promise<void> => {
    const proposal = await propose(space, run);
    notes.push(...(proposal.notes ?? []));
    if (proposal.prices) evaluated.set(name, await evaluatePricing(space, run, name, proposal));
  };
  const result = (): Welfare => {
    const shown = chosen.flatMap(([name]) => evaluated.get(name) ?? []);
    const figures = [optimum.figure, theorem?.certificate, ...shown.flatMap(({ floor, welfare }) => [floor, welfare])];
    const searchedOrders: Note[] = shown.some(each => each.worstOrder?.welfare.bound)
      ? [{ code: 'orders-searched' }]
      : [];
    return {
      schema: 1,
      items: market.items,
      buyers: market.buyers.map(buyer => buyer.name),
      optimum: optimum.figure,
      onlineOptimum: online.figure,
      theorem,
      pricings: shown,
      exampleSale: { pricing: shown[0]?.name ?? '', steps: shown[0] ? exampleSale(space, run, shown[0]) : [] },
      confidence,
      ...(hoeffding !== undefined && { hoeffdingSamples: hoeffding }),
      notes: [...notes, ...searchedOrders, ...missedOutcomeNotes(space, figures)],
    };
  };

  const slower = chosen.filter(([, method]) => !method.comesFirst);
  for (const pricing of chosen) if (!slower.includes(pricing)) await add(pricing);
  if (slower.length > 0 && evaluated.size > 0) onPartial?.(result());
  for (const pricing of slower) await add(pricing);
  return result();
}
