import { byItem, type Market, provedSubadditive } from '../market/market';
import type { Note, WithNotes } from '../market/notes';
import { rareEventNotes } from '../market/rare-events';
import { confidenceOf, type Run } from '../market/run';
import type { Figure } from '../numerics/figure';
import type { TypeSpace } from '../sale/type-space';
import { optimumOf } from './optimum';
import { hoeffdingSamples, type LogLog } from './pricings/log-log';
import type { PricesResult } from './results';

function theoremNotes({ buyers }: Market): Note[] {
  for (const verdict of ['refuted', 'unrefuted'] as const) {
    const [first, ...others] = buyers.filter(buyer => buyer.subadditive === verdict);
    if (first) return [{ code: 'no-welfare-theorem', buyer: first.name, others: others.length, verdict }];
  }
  return [];
}

/** About outcomes that the smallest sample behind `figures` may have missed. */
export function missedOutcomeNotes(space: TypeSpace, figures: (Figure | null | undefined)[]): Note[] {
  const counts = figures.flatMap(figure => (figure && !figure.exact ? [figure.samples] : []));
  return counts.length === 0 ? [] : rareEventNotes(space.cohorts, Math.min(...counts));
}

/** Without notes on missed outcomes. `market` is the file as it stands, which `space` may predate. */
export async function pricesResult(
  space: TypeSpace,
  run: Run,
  market: Market,
  logLog: LogLog,
): Promise<WithNotes<PricesResult>> {
  const { options } = run;
  const { prices, errors, theorem, dominatedByOutlier } = logLog;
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
  if (hoeffding !== undefined && !space.isIntegrated(options)) notes.push({ code: 'hoeffding', samples: hoeffding });
  return {
    schema: 1,
    items: market.items,
    prices: byItem(market.items, prices),
    pricesExact: !errors,
    ...(errors && { priceErrors: byItem(market.items, errors) }),
    theorem: provedSubadditive(market) ? theorem : null,
    confidence,
    ...(hoeffding !== undefined && { hoeffdingSamples: hoeffding }),
    notes,
  };
}
