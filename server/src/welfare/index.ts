import { Failure } from '../compute/failure';
import type { Figure } from '../compute/figure';
import type { Run, Task } from '../compute/run';
import { byItem, type Market, provedSubadditive } from '../model/market';
import { loadSolver } from '../solve/glpk';
import { type Economy, economyOf } from './economy';
import { checkAffordable, confidenceOf } from './expectation';
import { MOST_FLOOR_ITEMS } from './floor';
import { exampleSale, judge } from './judge';
import { LADDER, logLogPrices } from './log-log';
import { hoeffdingNote, hoeffdingSamples, rareEventNotes, samplingNotes, theoremNotes } from './notes';
import { onlineOptimum } from './online';
import { allowedError, OPTIMUM, optimumOf } from './optimum';
import { type Proposal, PROPOSERS } from './pricings';
import type { PricesResult, Pricing, WelfareResult } from './results';
import { SALE } from './sale/sampled';

/** What a pool's threads can be asked to do. */
export const TASKS: Task<never, unknown>[] = [LADDER, OPTIMUM, SALE];

async function prepare(market: Market, run: Run): Promise<Economy> {
  const economy = economyOf(market);
  checkAffordable(economy.plan(run.options), run.options, economy);
  await loadSolver();
  return economy;
}

export async function expectedOptimum(market: Market, run: Run): Promise<Figure> {
  return (await optimumOf(await prepare(market, run), run)).figure;
}

export async function computePrices(market: Market, run: Run): Promise<PricesResult> {
  const economy = await prepare(market, run);
  const { options } = run;
  const { prices, errors, theorem, lopsided } = await logLogPrices(economy, run);
  const hoeffding =
    options.epsilon === undefined
      ? undefined
      : hoeffdingSamples(economy, options, (await optimumOf(economy, run)).figure.value);
  return {
    schema: 1,
    items: market.items,
    prices: byItem(market.items, prices),
    pricesExact: !errors,
    ...(errors && { priceErrors: byItem(market.items, errors) }),
    theorem: provedSubadditive(market) ? theorem : null,
    confidence: confidenceOf(options),
    ...(hoeffding !== undefined && { hoeffdingSamples: hoeffding }),
    notes: [
      ...theoremNotes(market),
      ...samplingNotes(options, theorem.certificate, lopsided),
      ...(hoeffding === undefined ? [] : [hoeffdingNote(hoeffding)]),
      ...rareEventNotes(economy, [theorem.certificate]),
    ],
  };
}

export interface WelfareRequest {
  /** By default, every pricing that the market has. */
  pricings?: string[];
  /** Called once the log-log prices and the file's own are judged, if more are to come. */
  onPartial?(result: WelfareResult): void;
}

function chosenNames(market: Market, economy: Economy, asked?: string[]): string[] {
  const names = [...PROPOSERS.keys(), ...market.prices.map(block => block.name)];
  if (!asked) return names.filter(name => name !== 'complete-information' || economy.knownProfile());
  const unknown = asked.find(name => !names.includes(name));
  if (unknown === undefined) return names.filter(name => asked.includes(name));
  throw new Failure('bad-request', `There is no pricing called '${unknown}'. Choose from ${names.join(', ')}.`);
}

export async function computeWelfare(
  market: Market,
  run: Run,
  { pricings, onPartial }: WelfareRequest = {},
): Promise<WelfareResult> {
  const names = chosenNames(market, economyOf(market), pricings);
  const economy = await prepare(market, run);
  const { theorem, confidence, hoeffdingSamples: hoeffding, notes: priceNotes } = await computePrices(market, run);
  const optimum = await optimumOf(economy, run);
  const online = await economy.remember('online', run, async () =>
    onlineOptimum(economy, run, optimum.figure, await allowedError(economy, run)),
  );
  const notes = [...priceNotes.filter(note => !note.startsWith('rare-event')), ...optimum.notes, ...online.notes];
  if (market.items.length > MOST_FLOOR_ITEMS) {
    notes.push(
      `There is no floor: it is a minimum over all sets of items, computed for up to ${MOST_FLOOR_ITEMS} items, and this market has ${market.items.length}.`,
    );
  }

  const judged = new Map<string, Pricing>();
  const add = async (name: string): Promise<void> => {
    const own = market.prices.find(block => block.name === name);
    const proposal: Proposal | undefined = own
      ? { prices: Float64Array.from(own.prices) }
      : await PROPOSERS.get(name)?.(economy, run);
    notes.push(...(proposal?.notes ?? []));
    if (proposal?.prices) judged.set(name, await judge(economy, run, name, proposal, proposal.prices));
  };
  const result = (): WelfareResult => {
    const shown = names.flatMap(name => judged.get(name) ?? []);
    const searchedOrders = shown.some(pricing => pricing.worstOrder?.welfare.bound);
    return {
      schema: 1,
      items: market.items,
      buyers: market.buyers.map(buyer => buyer.name),
      optimum: optimum.figure,
      onlineOptimum: online.figure,
      theorem,
      pricings: shown,
      exampleSale: { pricing: shown[0]?.name ?? '', steps: shown[0] ? exampleSale(economy, run, shown[0]) : [] },
      confidence,
      ...(hoeffding !== undefined && { hoeffdingSamples: hoeffding }),
      notes: [
        ...notes,
        ...(searchedOrders
          ? ['A worst order marked as a bound is the worst that was found; another order may be worse still.']
          : []),
        ...rareEventNotes(economy, [
          optimum.figure,
          theorem?.certificate,
          ...shown.flatMap(({ floor, welfare }) => [floor, welfare]),
        ]),
      ],
    };
  };

  const slower = names.filter(name => name !== 'log-log' && PROPOSERS.has(name));
  for (const name of names) if (!slower.includes(name)) await add(name);
  if (slower.length > 0 && judged.size > 0) onPartial?.(result());
  for (const name of slower) await add(name);
  return result();
}
