// The words of lenses. A list of titles says one thing in several lengths, the fullest first.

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
import type { Figure } from '../../numerics/figure';
import type { Progress } from '../../workers/protocol';
import { CLASS_WORDS, typesText } from '../buyers';
import { format, inBrackets } from '../figures';
import { isSameNumber } from '../item-groups';
import { robustPricing } from '../pricings';
import { bestMechanism } from '../sentences';
import { inSentence } from './markup';

const dotted = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join(' · ');

/** A title, and then the same without its last part, and so on. */
export function shortenings(title: string): string[] {
  return title.split(' · ').map((_, dropped, parts) => dotted(...parts.slice(0, parts.length - dropped)));
}

export function pricingNamed(result: WelfareResult | undefined, name: string): Pricing | undefined {
  return result?.pricings.find(pricing => pricing.name === name);
}

export interface Priced {
  pricing: Pricing;
  optimum: Figure;
}

/** The figures from before an edit. Pricings are by name. */
export interface Earlier {
  pricings: Map<string, Priced>;
  revenue?: RevenueResult;
  /** The robust prices had a lens. */
  robustLeads?: boolean;
}

interface Reading {
  amount: string;
  share?: string;
}

/** `13.0 (97%, was 92%)`, `97%, was 92%` and `97%`. What reads the same as before has not changed. */
function forms(now: Reading, before = now): Record<'full' | 'brief' | 'bare', string> {
  const { amount, share } = now;
  const [full, bare] = [amount + inBrackets(share), share ?? amount];
  if (share && before.share && share !== before.share) {
    const brief = `${share}, was ${before.share}`;
    return { full: amount + inBrackets(brief), brief, bare };
  }
  if (amount === before.amount) return { full, brief: bare, bare };
  return { full: `${full}, was ${before.amount}`, brief: `${amount}, was ${before.amount}`, bare };
}

function readingOf(part: Figure, whole: Figure, digits: number): Reading {
  return { amount: format.figure(part, digits), share: format.share(part, whole, digits) };
}

function guaranteeReading({ pricing: { guarantee }, optimum }: Priced, digits: number): Reading | undefined {
  if (!guarantee) return undefined;
  return { amount: format.guarantee(guarantee, digits), share: format.guaranteedShare(guarantee, optimum, digits) };
}

function welfareAndGuarantee(now: Priced, before: Priced, digits: number): string[] {
  const [welfare, was] = [now, before].map(({ pricing, optimum }) => readingOf(pricing.welfare, optimum, digits));
  const promise = guaranteeReading(now, digits);
  const [earned, promised] = [forms(welfare, was), promise && forms(promise, guaranteeReading(before, digits))];
  const pairs = [
    ['full', 'full'],
    ['full', 'brief'],
    ['brief', 'brief'],
    ['brief', 'bare'],
    ['bare', 'brief'],
    ['bare', 'bare'],
  ] as const;
  return pairs.map(([first, second]) =>
    dotted(`Welfare ${earned[first]}`, promised ? `at least ${promised[second]}` : 'no guarantee'),
  );
}

export function headlineTitles(result: WelfareResult, pricing: Pricing, digits: number, earlier?: Priced): string[] {
  const { optimum, pending } = result;
  const welfare = format.figure(pricing.welfare, digits);
  if (pending === 'prices') return [dotted(`Welfare ${welfare}`, 'first estimate'), `Rough welfare ${welfare}`];
  const now = { pricing, optimum };
  const [plain, titles] = [now, (!pending && earlier) || now].map(before => welfareAndGuarantee(now, before, digits));
  if (!pricing.guarantee || titles[0] !== plain[0]) return titles;
  const promise = `${format.atLeast(pricing.guarantee, optimum, digits)} in any order`;
  return [dotted(`Welfare ${format.outOf(pricing.welfare, optimum, digits)}`, promise), ...titles];
}

/** For a `prices` block. Figures that the headline states already are not repeated, unless they have just changed. */
export function pricingTitles(result: WelfareResult, pricing: Pricing, digits: number, earlier?: Priced): string[] {
  const { optimum, pending } = result;
  const now = { pricing, optimum };
  const before = (!pending && earlier) || now;
  const [paid, was] = [now, before].map(each => ({ amount: format.figure(each.pricing.revenue, digits) }));
  const { full, bare } = forms(paid, was);
  const logLog = pricingNamed(result, 'log-log');
  const titles = welfareAndGuarantee(now, before, digits);
  const repeats =
    logLog &&
    titles[0] === welfareAndGuarantee(now, now, digits)[0] &&
    (['welfare', 'guarantee'] as const).every(field => areSame(pricing[field], logLog[field]));
  const leads = repeats ? ['Same welfare and guarantee as log-log'] : titles.slice(0, 3);
  return [
    ...leads.map(lead => dotted(lead, `revenue ${full}`)),
    ...titles.map(lead => dotted(lead, `revenue ${bare}`)),
  ];
}

function areSame(one: Figure | null, other: Figure | null): boolean {
  return !!one && !!other && one.exact === other.exact && isSameNumber(one.value, other.value);
}

/** None, unless the robust prices promise more than the headline. */
export function robustTitles(result: WelfareResult, digits: number): string[] {
  const [robust, logLog] = [robustPricing(result), pricingNamed(result, 'log-log')];
  const [better, base] = [robust, logLog].map(
    pricing => pricing && guaranteeReading({ pricing, optimum: result.optimum }, digits),
  );
  const gain = (robust?.guarantee?.value ?? 0) - (logLog?.guarantee?.value ?? 0);
  if (!better || gain <= 0 || better.amount === base?.amount) return [];
  const { full, bare } = forms(better);
  return [`Robust prices: at least ${full}`, `Robust: at least ${bare}`, `Robust ${bare}`];
}

export function revenueTitles(result: RevenueResult, digits: number, earlier = result): string[] {
  const [now, before] = [result, earlier].map(each => readingOf(bestMechanism(each).revenue, each.optimum, digits));
  const { full, brief } = forms(now, before);
  const changed = full !== forms(now).full;
  return [full, ...(changed ? [brief] : []), now.amount].map(text => `Revenue ${text}`);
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
  return `Game ${bestGText(result, digits)}`;
}

export function classTitle(facts: BuyerFacts): string {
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
  const stage = inSentence(progress.stage);
  return progress.done > 0 ? `${stage} ${Math.floor(100 * Math.min(1, progress.done))}%` : stage;
}
