import type { Pricing, WelfareResult } from '../../api/records';
import { format } from '../figures';
import { paragraphs } from '../names';
import { robustPricing, sortedPricings } from '../pricings';
import { floorReason, worstCaseReason } from '../reasons';
import { ceilingClause, estimateKey, holdsEstimate } from '../sentences';
import { chainOf } from '../tables/guarantees';
import { guaranteeCell } from '../tables/table';
import { caption, type Markup, namesText } from './markup';

/** Welfare, guarantee and revenue side by side, and what the shares are of. */
function summary(result: WelfareResult, pricings: Pricing[], digits: number, style: Markup): string {
  const { optimum, theorem, pending } = result;
  const rows = pricings.map(({ name, welfare, guarantee, revenue }) => [
    name,
    format.withShare(welfare, optimum, digits),
    guaranteeCell(guarantee, digits, optimum).text,
    format.figure(revenue, digits),
  ]);
  const promise = theorem ? `Theorem: ${format.theoremShare(theorem.alpha, digits)}.` : 'No theorem applies.';
  return paragraphs(
    style.table([['Prices', 'Welfare', 'Guarantee', 'Revenue'], ...rows]),
    caption(
      style,
      'welfare-and-guarantees',
      `Shares are of the optimum, ${style.strong(format.figure(optimum, digits))}.`,
      pricings[0].name === 'log-log' && promise,
      pending === 'prices' && 'No guarantee yet: it comes with the final prices.',
    ),
    holdsEstimate([pricings, optimum]) && estimateKey(result.confidence),
  );
}

export function comparePricings(result: WelfareResult, digits: number, style: Markup): string {
  return summary(result, sortedPricings(result).all, digits, style);
}

function robustClaim(result: WelfareResult, digits: number): string {
  const limit = ceilingClause(result, digits);
  return `The robust prices are ${result.ceiling?.bound ? 'the best found' : 'proved best'}${limit ? `: ${limit}` : ''}.`;
}

/** Every figure of one pricing, from the theorem's promise up to the optimum, and why its guarantee is no higher. */
export function pricingDetails(result: WelfareResult, pricing: Pricing, digits: number, style: Markup): string {
  const { worstOrder } = pricing;
  const chain = chainOf(result, pricing, digits).map(({ label, cell, share }) => [label, cell.text, share ?? '']);
  const reasons = [
    worstCaseReason(result, pricing),
    worstOrder && result.buyers.length > 1 && `The worst order found is ${namesText(worstOrder.order)}.`,
    floorReason(result, pricing, digits),
  ];
  return paragraphs(
    style.table([[`At the ${pricing.name} prices`, 'Welfare', 'Share'], ...chain]),
    style.text(reasons.filter(Boolean).join(' ')),
  );
}

export function explainPricing(result: WelfareResult, pricing: Pricing, digits: number, style: Markup): string {
  const isRobust = pricing === robustPricing(result);
  const prices = result.items.map(item => [item, format.price(pricing.prices[item], pricing.pricesExact, digits)]);
  return paragraphs(
    summary(result, [pricing], digits, style),
    isRobust && paragraphs(robustClaim(result, digits), style.table([['Item', 'Price'], ...prices])),
    pricingDetails(result, pricing, digits, style),
  );
}

/** What follows `comparePricings` for the headline. */
export function welfareDetails(result: WelfareResult, digits: number, style: Markup): string {
  return paragraphs(
    robustPricing(result) && robustClaim(result, digits),
    pricingDetails(result, sortedPricings(result).all[0], digits, style),
    ...result.notes.map(style.text),
  );
}
