import type { MechanismResult, Pricing, RevenueResult, WelfareResult } from '../api/records';
import { type Figure, highEnd } from '../numerics/figure';
import { format, guaranteedValue } from './figures';
import { MECHANISM_WORDS } from './mechanisms';
import { leadingPricing, robustPricing, sortedPricings } from './pricings';

/** `13.0, which is 97% of the optimum`. */
function against(part: Figure, whole: Figure, name: string, digits: number): string {
  const share = format.share(part, whole, digits);
  return format.figure(part, digits) + (share === undefined ? '' : `, which is ${share} of ${name}`);
}

/** The answer in one sentence. */
export function welfareAnswer(result: WelfareResult, digits: number): string {
  const { optimum, theorem, confidence } = result;
  const pricing = leadingPricing(result);
  if (!pricing) return `The optimal welfare is ${format.figure(optimum, digits)}.`;
  if (optimum.exact && optimum.value === 0) return 'No buyer values any item, so welfare is 0 at any prices.';
  const earned = `The ${pricing.name} prices earn welfare ${against(pricing.welfare, optimum, 'the optimum', digits)}`;
  const { guarantee } = pricing;
  if (!guarantee || guaranteedValue(guarantee) === 0) return `${earned}.`;
  const level = guarantee.exact ? '' : `, with ${format.level(confidence)} confidence`;
  const promised =
    theorem && pricing.name === 'log-log' ? ` The theorem promises ${format.theoremShare(theorem.alpha, digits)}.` : '';
  return `${earned}, and ${format.atLeast(guarantee, optimum, digits)} in any order of arrival${level}.${promised}`;
}

const NOTICEABLE = 1e-4;

/** The pricing that scores highest, if it beats the leading one by more than rounding or sampling could explain. */
function rival(result: WelfareResult, score: (pricing: Pricing) => Figure | null): Pricing | undefined {
  const [leading, ...others] = sortedPricings(result).featured;
  const base = leading && score(leading);
  let [best, bar]: [Pricing | undefined, number] = [undefined, base ? highEnd(base) : 0];
  for (const pricing of others) {
    const figure = score(pricing);
    if (figure && guaranteedValue(figure) > bar * (1 + NOTICEABLE)) [best, bar] = [pricing, guaranteedValue(figure)];
  }
  return best;
}

/** The ceiling, unless it is only the optimum over again. */
export function tellingCeiling({ ceiling, optimum }: WelfareResult): Figure | undefined {
  return ceiling && (!ceiling.bound || ceiling.value < optimum.value) ? ceiling : undefined;
}

/** What is known of prices better than the robust ones. */
export function ceilingClause(result: WelfareResult, digits: number): string | undefined {
  const ceiling = tellingCeiling(result);
  return (
    ceiling &&
    `no item prices guarantee more${ceiling.bound ? ` than ${format.number(highEnd(ceiling), digits, 'up')}` : ''}`
  );
}

function promiseOf({ name, guarantee }: Pricing, optimum: Figure, digits: number, limit?: string): string[] {
  if (!guarantee) return [];
  return [
    `The ${name} prices guarantee ${format.atLeast(guarantee, optimum, digits)}${limit ? `, and ${limit}` : ''}.`,
  ];
}

/** One sentence, or none if the robust prices were not computed. */
export function robustPromise(result: WelfareResult, digits: number): string[] {
  const robust = robustPricing(result);
  return robust ? promiseOf(robust, result.optimum, digits, ceilingClause(result, digits)) : [];
}

/** What other prices add to the answer. */
export function betterPrices(result: WelfareResult, digits: number): string[] {
  const { optimum } = result;
  if (optimum.exact && optimum.value === 0) return [];
  const robust = robustPricing(result);
  const [richer, safer] = [rival(result, pricing => pricing.welfare), rival(result, pricing => pricing.guarantee)];
  const beatsRobust = safer && safer.guarantee!.value > (robust?.guarantee?.value ?? 0) * (1 + NOTICEABLE);
  return [
    ...robustPromise(result, digits),
    ...(beatsRobust ? promiseOf(safer, optimum, digits) : []),
    ...(richer && richer !== robust
      ? [`The ${richer.name} prices raise welfare to ${format.withShare(richer.welfare, optimum, digits)}.`]
      : []),
  ];
}

export function bestMechanism({ mechanisms, best }: RevenueResult): MechanismResult {
  return mechanisms.find(mechanism => mechanism.name === best) ?? mechanisms[0];
}

export function revenueAnswer(result: RevenueResult, digits: number): string {
  const { name, revenue } = bestMechanism(result);
  if (result.optimum.bound === 'lower')
    return `${MECHANISM_WORDS[name].earns} revenue ${format.figure(revenue, digits)}. The best possible may be far more.`;
  if (result.optimum.exact && result.optimum.value === 0) return 'No mechanism can earn any revenue here.';
  return `${MECHANISM_WORDS[name].earns} revenue ${against(revenue, result.optimum, 'the best possible', digits)}.`;
}

const OPTIMUM_SOURCES: Record<RevenueResult['optimumSource'], string> = {
  optimal: 'the most that any Bayesian incentive-compatible mechanism earns',
  'ex-ante': 'a bound from the ex-ante relaxation',
  welfare: 'a bound from the optimal welfare',
  'virtual-values': 'a bound from virtual values',
  relaxation: 'a bound from a relaxation of the optimal mechanism',
};

export function revenueOptimum({ optimum, optimumSource }: RevenueResult, digits: number): string {
  const source = optimum.bound === 'lower' ? 'with no upper bound known' : OPTIMUM_SOURCES[optimumSource];
  return `${format.figure(optimum, digits)}, ${source}`;
}

export function revenueTheorem(factor: number, digits: number): string {
  return (
    `the best personal prices or the best entry fees earn at least Rev / ${format.number(factor, digits, 'up')}` +
    ` (${format.theoremShare(factor, digits)})`
  );
}

/** The key to the marks, for any text that holds an estimate. */
export function estimateKey(confidence: number): string {
  return (
    `≈ marks a figure from sampling, and ± its ${format.level(confidence)} interval.` +
    ' A sampled guarantee is the low end of its interval.'
  );
}

/** Whether anything in a result comes from sampling. */
export function holdsEstimate(result: unknown): boolean {
  if (typeof result !== 'object' || result === null) return false;
  const { exact, samples, pricesExact } = result as Record<string, unknown>;
  return (
    (exact === false && samples !== undefined) || pricesExact === false || Object.values(result).some(holdsEstimate)
  );
}

/** What a partial result lacks. */
export function stillToCome({ pending }: WelfareResult): string {
  if (pending === 'prices') return 'The final figures';
  return pending === 'optimum' ? 'The optimum and the other pricings' : 'The other pricings';
}
