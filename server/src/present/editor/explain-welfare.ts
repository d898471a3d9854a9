import type { Pricing, WelfareResult } from '../../api/records';
import type { Figure } from '../../numerics/figure';
import { format, guaranteeOf } from '../figures';
import { paragraphs } from '../names';
import { estimateKey, holdsEstimate } from '../sentences';
import { type Markup, namesText } from './markup';

const ORIGINS = new Map([
  ['log-log', 'The log-log prices are those of the O(log log m) prophet inequality.'],
  ['tuned', 'The tuned prices have the highest welfare that a search found for the declared order.'],
]);

function guaranteeText(result: WelfareResult, pricing: Pricing, digits: number, style: Markup): string {
  if (result.pending === 'prices') return `${style.strong('No guarantee yet')}: it comes with the final prices.`;
  const guarantee = guaranteeOf(pricing, result.theorem);
  if (!guarantee)
    return `${style.strong('No guarantee')} could be worked out for these prices on a market of this size.`;
  const source = pricing.floor ? 'the floor' : "the theorem's certificate, less what sampling may have cost";
  const trust = guarantee.exact ? '' : `, with ${format.level(result.confidence)} confidence`;
  return (
    `${style.strong(`Guarantee: ${format.atLeast(guarantee, result.optimum, digits)}`)}. ` +
    `Expected welfare is never lower, in any order fixed in advance and however ties are broken${trust}. ` +
    `This is ${source}, rounded down.`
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
    ORIGINS.get(pricing.name),
    `${style.strong(`Welfare: ${format.withShare(pricing.welfare, result.optimum, digits)}`)}. The expected total value of ` +
      'what buyers take at these prices, arriving in the declared order.',
    `${style.strong(`Optimum: ${format.figure(result.optimum, digits)}`)}. The expected welfare of a prophet, who knows ` +
      'every valuation beforehand. Percentages are shares of it.',
    guaranteeText(result, pricing, digits, style),
    isLogLog && theoremText(result, digits, style),
    worstOrderText(pricing, result.optimum, digits, style),
    `${style.strong(`Revenue: ${format.figure(pricing.revenue, digits)}`)}. What buyers pay, on average.`,
    holdsEstimate([pricing, result.optimum]) && estimateKey(result.confidence),
    pricing.name === 'tuned' && style.table([['item', 'price'], ...prices]),
  );
}

/** The headline's figures, then every pricing side by side. */
export function explainWelfare(result: WelfareResult, pricing: Pricing, digits: number, style: Markup): string {
  const rows = result.pricings.map(other => {
    const guarantee = guaranteeOf(other, result.theorem);
    const promised = guarantee ? format.guarantee(guarantee, digits) : 'unknown';
    const welfare = format.withShare(other.welfare, result.optimum, digits);
    return [other.name, welfare, promised, format.figure(other.revenue, digits)];
  });
  return paragraphs(
    explainPricing(result, pricing, digits, style),
    result.onlineOptimum &&
      `${style.strong(`Online optimum: ${format.withShare(result.onlineOptimum, result.optimum, digits)}`)}. ` +
        'No prices can do better in this order, nor can any seller who meets one buyer at a time.',
    rows.length > 1 && style.table([['prices', 'welfare', 'at least', 'revenue'], ...rows]),
    ...result.notes.map(style.text),
  );
}
