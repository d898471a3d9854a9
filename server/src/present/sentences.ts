import type { MechanismResult, MenuOption, Pricing, RevenueResult, WelfareResult } from '../api/records';
import { counted } from '../numerics/counted';
import { ACCURACY, type Figure, highEnd } from '../numerics/figure';
import { format, guaranteedValue } from './figures';
import { mechanismWords } from './mechanisms';
import { formatUnrounded } from './numbers';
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
  const { optimum } = result;
  const best = bestMechanism(result);
  const { earns } = mechanismWords(result, best);
  if (optimum.bound === 'lower')
    return `${earns} revenue ${format.figure(best.revenue, digits)}. The best possible may be far more.`;
  if (optimum.exact && optimum.value === 0) return 'No mechanism can earn any revenue here.';
  return `${earns} revenue ${against(best.revenue, optimum, 'the best possible', digits)}.`;
}

const BOUND_SOURCES: Record<RevenueResult['optimumSource'], string> = {
  optimal: 'the optimal mechanism',
  'ex-ante': 'the ex-ante relaxation',
  welfare: 'the optimal welfare',
  'virtual-values': 'virtual values',
  relaxation: 'a relaxation of the optimal mechanism',
};

/** Rev, or where it lies. Each sampled end uses one side of its interval, so the level holds for both together. */
export function revenueOptimum(result: RevenueResult, digits: number): string {
  const { optimum, optimumSource, bestKnown, confidence } = result;
  const { name, revenue } = bestKnown;
  if (!optimum.bound)
    return `${format.figure(optimum, digits)}, the most that any Bayesian incentive-compatible mechanism earns`;
  const level = (isExact: boolean): string => (isExact ? '' : `, with ${format.level(confidence)} confidence`);
  if (optimum.bound === 'lower')
    return `${format.atLeast(revenue, undefined, digits)}${level(revenue.exact)}: ${name} earns that, and no upper bound is known`;
  return (
    `${format.between(revenue, optimum, digits)}${level(revenue.exact && optimum.exact)}:` +
    ` ${name} earns the lower end, and the upper is a bound from ${BOUND_SOURCES[optimumSource]}`
  );
}

/** How to read the `shown` options of the optimal menu. `source` names what has every option with every digit. */
export function menuKey(menu: MenuOption[], shown: number, source: string): string {
  const options = menu.slice(0, shown);
  const mayGetNothing = options.some(
    ({ lottery }) => lottery.reduce((total, { probability }) => total + probability, 0) < 1 - ACCURACY,
  );
  const isRounded = options
    .flatMap(({ price, lottery }) => [price, ...lottery.map(({ probability }) => probability)])
    .some(value => formatUnrounded(value, 'decimals') === undefined);
  return [
    'This menu earns Rev. The buyer takes the option that it likes best, or none, and on a tie the dearer.',
    mayGetNothing && "Where an option's probabilities add up to less than 1, the buyer may pay and get nothing.",
    options.length < menu.length &&
      `Only the first ${shown} of its ${counted(menu.length, 'option')} fit here: see ${source}.`,
    isRounded && `A number with … is cut short, which can break a tie: take its full digits from ${source}.`,
  ]
    .filter(Boolean)
    .join(' ');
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
