import type { Guarantee, Pricing, WelfareResult } from '../../api/records';
import type { Figure } from '../../numerics/figure';
import { format } from '../figures';
import { paragraphs } from '../names';
import { isComputed, robustPricing, sortedPricings } from '../pricings';
import { floorReason, worstCaseReason } from '../reasons';
import { ceilingClause, estimateKey, holdsEstimate, robustPromise } from '../sentences';
import { boundedCell } from '../tables/table';
import { type Markup, namesText } from './markup';

const SOURCES: Record<Guarantee['source'], string> = {
  'worst-case': 'the worst case',
  floor: 'the floor',
  certificate: "the theorem's certificate",
};

function originText(result: WelfareResult, pricing: Pricing, digits: number): string | undefined {
  if (pricing.name === 'log-log') return 'The log-log prices are those of the O(log log m) prophet inequality.';
  if (pricing !== robustPricing(result)) return undefined;
  const limit = ceilingClause(result, digits);
  const claim = result.ceiling?.bound ? 'the best guarantee that a search found' : 'the highest worst case';
  return `The robust prices have ${claim}${limit ? `: ${limit}` : ''}.`;
}

function guaranteeText(result: WelfareResult, pricing: Pricing, digits: number, style: Markup): string {
  if (result.pending === 'prices') return `${style.strong('No guarantee yet')}: it comes with the final prices.`;
  const { guarantee } = pricing;
  if (!guarantee)
    return `${style.strong('No guarantee')} could be worked out for these prices on a market of this size.`;
  const trust = guarantee.exact ? '' : `, with ${format.level(result.confidence)} confidence`;
  const reason = worstCaseReason(result, pricing);
  return (
    `${style.strong(`Guarantee: ${format.atLeast(guarantee, result.optimum, digits)}`)}. Expected welfare is never lower, ` +
    `even if an adversary picks who comes next and breaks every tie${trust}. ` +
    `This is ${guarantee.bound ? 'a lower bound on ' : ''}${SOURCES[guarantee.source]}, rounded down.` +
    (reason ? ` ${style.text(reason)}` : '')
  );
}

function floorText(result: WelfareResult, pricing: Pricing, digits: number, style: Markup): string | null {
  const reason = floorReason(result, pricing, digits);
  return (
    pricing.floor &&
    `${style.strong(`Floor: ${boundedCell(pricing.floor, digits, result.optimum).text}`)}. ` +
      `What the paper's proof gives these prices.${reason ? ` ${style.text(reason)}` : ''}`
  );
}

function worstOrderText({ worstOrder }: Pricing, optimum: Figure, digits: number, style: Markup): string | null {
  return (
    worstOrder &&
    `${style.strong(`Worst order: ${format.withShare(worstOrder.welfare, optimum, digits)}`)}, when buyers ` +
      `arrive as ${style.text(namesText(worstOrder.order))}${worstOrder.welfare.bound ? '; a search found none worse' : ''}.`
  );
}

function theoremText({ theorem }: WelfareResult, digits: number, style: Markup): string {
  if (!theorem) return `${style.strong('No theorem')} applies, since not every buyer is proved subadditive.`;
  return (
    `${style.strong(`Theorem: ${format.theoremShare(theorem.alpha, digits)}`)} of the optimum is promised on every ` +
    `subadditive market with this many items (α = ${format.number(theorem.alpha, digits)}). On this market its proof ` +
    `certifies ${format.certificate(theorem.certificate, digits)} for the exact log-log prices.`
  );
}

/** What each figure of one pricing means. */
export function explainPricing(result: WelfareResult, pricing: Pricing, digits: number, style: Markup): string {
  const isLogLog = pricing.name === 'log-log';
  const prices = result.items.map(item => [item, format.price(pricing.prices[item], pricing.pricesExact, digits)]);
  return paragraphs(
    originText(result, pricing, digits),
    `${style.strong(`Welfare: ${format.withShare(pricing.welfare, result.optimum, digits)}`)}. The expected total value of ` +
      'what buyers take at these prices, arriving in the declared order.',
    `${style.strong(`Optimum: ${format.figure(result.optimum, digits)}`)}. The expected welfare of a prophet, who knows ` +
      'every valuation beforehand. Percentages are shares of it.',
    guaranteeText(result, pricing, digits, style),
    floorText(result, pricing, digits, style),
    isLogLog && theoremText(result, digits, style),
    worstOrderText(pricing, result.optimum, digits, style),
    result.buyers.length > 1 &&
      pricing.randomOrder &&
      `${style.strong(`Random order: ${format.withShare(pricing.randomOrder, result.optimum, digits)}`)}, when every order is equally likely.`,
    `${style.strong(`Revenue: ${format.figure(pricing.revenue, digits)}`)}. What buyers pay, on average.`,
    holdsEstimate([pricing, result.optimum]) && estimateKey(result.confidence),
    !isLogLog && isComputed(result, pricing) && style.table([['item', 'price'], ...prices]),
  );
}

/** The headline's figures, then every pricing side by side. */
export function explainWelfare(result: WelfareResult, pricing: Pricing, digits: number, style: Markup): string {
  const rows = sortedPricings(result).all.map(other => {
    const { guarantee } = other;
    const promised = guarantee ? format.guarantee(guarantee, digits) : 'unknown';
    const welfare = format.withShare(other.welfare, result.optimum, digits);
    return [other.name, welfare, promised, format.figure(other.revenue, digits)];
  });
  return paragraphs(
    explainPricing(result, pricing, digits, style),
    ...robustPromise(result, digits),
    result.onlineOptimum &&
      `${style.strong(`Online optimum: ${format.withShare(result.onlineOptimum, result.optimum, digits)}`)}. ` +
        'No prices can do better in this order, nor can any seller who meets one buyer at a time.',
    rows.length > 1 && style.table([['prices', 'welfare', 'at least', 'revenue'], ...rows]),
    ...result.notes.map(style.text),
  );
}
