import {
  bestPoint,
  type GameResult,
  type MarketGameResult,
  type Pricing,
  type RevenueResult,
  type WelfareResult,
} from '../../api/records';
import type { BuyerFacts } from '../../market/market';
import { counted } from '../../numerics/counted';
import type { Progress } from '../../workers/protocol';
import { CLASS_WORDS, typesText } from '../buyers';
import { format } from '../figures';
import { mechanismWords } from '../mechanisms';
import { bestMechanism, tellingCeiling } from '../sentences';

const dotted = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join(' · ');

export function pricingNamed(result: WelfareResult | undefined, name: string): Pricing | undefined {
  return result?.pricings.find(pricing => pricing.name === name);
}

function atLeast({ optimum }: WelfareResult, { guarantee }: Pricing, digits: number): string | null {
  return guarantee && format.atLeast(guarantee, optimum, digits);
}

export function headlineTitle(result: WelfareResult, pricing: Pricing, digits: number): string {
  const promise = atLeast(result, pricing, digits);
  const welfare = `Welfare ${format.outOf(pricing.welfare, result.optimum, digits)}`;
  if (result.pending === 'prices') return dotted(welfare, 'first estimate');
  return dotted(
    welfare,
    promise ? `${promise} in any order` : 'no guarantee',
    result.theorem ? `theorem ${format.theoremShare(result.theorem.alpha, digits)}` : 'no theorem',
  );
}

export function pricingTitle(result: WelfareResult, pricing: Pricing, digits: number): string {
  return dotted(
    `Welfare ${format.withShare(pricing.welfare, result.optimum, digits)}`,
    atLeast(result, pricing, digits),
    `revenue ${format.figure(pricing.revenue, digits)}`,
  );
}

export function robustTitle(result: WelfareResult, pricing: Pricing, digits: number): string {
  const ceiling = tellingCeiling(result);
  return dotted(
    `Robust prices: ${atLeast(result, pricing, digits) ?? 'no guarantee'}`,
    result.ceiling?.bound ? 'best found' : 'proved best',
    ceiling?.bound && `ceiling ${format.figure(ceiling, digits)}`,
  );
}

export function revenueTitle(result: RevenueResult, digits: number): string {
  const { optimum, bestKnown } = result;
  const best = bestMechanism(result);
  const share = format.share(best.revenue, optimum, digits);
  const revenue = `Revenue ${format.figure(best.revenue, digits)} ${mechanismWords(result, best).means}`;
  // A lens has no room for the confidence level, so a sampled end is marked as a sampled guarantee is.
  const range = optimum.bound === 'upper' && `Rev ${format.between(bestKnown.revenue, optimum, digits, '≈ ')}`;
  return dotted(revenue, share && `${share} of optimal`, range);
}

/** `g(1/2) = 2.00`, at the best q. */
function bestGText(result: GameResult | MarketGameResult, digits: number): string {
  const { q, g, bounds } = bestPoint<(typeof result.points)[number]>(result);
  const worth = g === null ? `≥ ${format.number(bounds.low, digits, 'down')}` : `= ${format.number(g, digits)}`;
  return `g(${format.capacity(q, digits)}) ${worth}`;
}

export function gameTitle(result: GameResult, digits: number): string {
  const { q, f, fSquared } = bestPoint(result);
  return dotted(
    `Game ${bestGText(result, digits)} of ${format.number(result.value, digits)}`,
    `f(${format.capacity(q, digits)}) = ${format.number(f, digits)}`,
    `f(${format.capacity(q * q, digits)}) = ${format.number(fSquared, digits)}`,
  );
}

export function marketGameTitle(result: MarketGameResult, digits: number): string {
  return `Market's game ${bestGText(result, digits)}`;
}

function classTitle(facts: BuyerFacts): string {
  if (facts.subadditive === 'refuted') return 'not subadditive';
  if (facts.subadditive === 'unrefuted') return 'subadditivity not proved';
  const [name, , , narrower] = CLASS_WORDS[facts.class];
  return narrower && facts.classIsExact ? `${name}, not ${narrower}` : name;
}

export function buyerTitle(facts: BuyerFacts, buyers: number): string {
  return dotted(
    buyers > 1 && counted(buyers, 'buyer'),
    classTitle(facts),
    typesText(facts),
    facts.types !== 1 && (facts.independentItems ? 'independent items' : 'correlated items'),
  );
}

export function progressTitle(progress: Progress | undefined): string | undefined {
  if (!progress) return undefined;
  const stage = progress.stage.charAt(0).toLowerCase() + progress.stage.slice(1);
  return progress.done > 0 ? `${stage} ${Math.floor(100 * Math.min(1, progress.done))}%` : stage;
}
