// Every note that a result can carry: its fields, and its words. The computations make records, and never sentences.
import { counted } from '../numerics/counted';
import { tidy } from '../numerics/figure';
import type { Assignments } from './family';
import type { Buyer, Verdict } from './market';

type Unproved = Exclude<Verdict, 'proved'>;

const complaint = (verdict: Unproved): string =>
  verdict === 'refuted' ? 'has complements' : 'is not proved subadditive';

/** What stands in the way of an exact figure for revenue: the market's size, or a buyer whose types are not listed. */
export type RevenueObstacle =
  { buyers: number; items: number; types: number; profiles: number } | { buyer: string; types: number | 'continuous' };

export function obstacleText(obstacle: RevenueObstacle): string {
  if ('buyer' in obstacle) {
    const { buyer, types } = obstacle;
    if (types === Infinity) return `buyer ${buyer} has too many types to count`;
    return `buyer ${buyer} has ${types === 'continuous' ? 'continuous values' : `up to ${counted(types, 'type')}, too many to list`}`;
  }
  const { buyers, items, types, profiles } = obstacle;
  return [counted(buyers, 'buyer'), counted(items, 'item'), counted(types, 'type'), counted(profiles, 'profile')].join(
    ', ',
  );
}

/** g(q) lies from `low` to `high`. */
export interface GameBounds {
  q: number;
  low: number;
  high: number;
}

/** Rounded outwards. */
export function boundsText({ q, low, high }: GameBounds): string {
  const lastDigit = 10 ** (Math.floor(Math.log10(high)) - 5);
  const [from, to] = [Math.floor(low / lastDigit), Math.ceil(high / lastDigit)].map(units =>
    tidy(units * lastDigit, 6),
  );
  return `g(${q}) lies between ${from} and ${to}`;
}

export interface RareOutcome {
  /** The mean of v(M) when it happens. */
  value: number;
  probability: number;
  /** The probability comes from weighted draws, and not from the file. */
  estimated: boolean;
}

export function chanceText({ probability, estimated }: RareOutcome): string {
  return estimated ? `about ${tidy(probability, 2)}` : String(tidy(probability, 3));
}

const SAMPLING = {
  'sampled-prices': ({ samples, seed, confidence }: { samples: number; seed: number; confidence: number }) =>
    `The log-log prices are means over ${counted(samples, 'sampled profile')} (seed ${seed}). ` +
    `Intervals are at ${tidy(100 * confidence, 15)}% confidence.`,
  hoeffding: ({ samples }: { samples: number | null }) =>
    samples === null
      ? "Hoeffding's bound gives no number of samples here, because no bound on the values is known."
      : `For this epsilon and zeta, the Hoeffding bound of section 4 asks for ${counted(samples, 'sample')}.`,
  'heavy-tail': () =>
    'heavy-tail: one sample outweighs the rest, so large outcomes may have been missed. ' +
    'The estimates and their intervals may be too low: use more samples, or bound the values.',
  'rare-event': (note: RareOutcome & { buyer: string; samples: number; inBound: boolean }) =>
    `rare-event: ${note.buyer} has an outcome of about ${tidy(note.value, 3)} with probability ` +
    `${chanceText(note)}, which ${counted(note.samples, 'sample')} may miss. ` +
    (note.inBound
      ? 'Its part of the mean could not be measured, so no upper bound on Rev is claimed: bound the values.'
      : 'The estimates and their intervals may be too low: use more samples.'),
  'sampling-stopped': ({ reason, samples }: { reason: 'time-limit' | 'sample-limit'; samples: number }) =>
    reason === 'time-limit'
      ? `The time limit stopped the sampling after ${samples} samples.`
      : `After ${samples} samples, some intervals are still wider than epsilon asks.`,
};

const CEILING_BOUNDS = {
  search: 'the highest bound that branch and bound left open',
  online: 'the online optimum, which no prices can pass',
  optimum: 'the optimum, which no prices can pass',
};

function listText(pricings: string[]): string {
  const more = pricings.length > 6 ? ` and ${pricings.length - 6} more` : '';
  return `the prices ${pricings.slice(0, 6).join(', ')}${more}`;
}

const WELFARE = {
  'no-welfare-theorem': ({ buyer, others, verdict }: { buyer: string; others: number; verdict: Unproved }) =>
    `No theorem is claimed, because ${others === 0 ? `${buyer} is` : `${buyer} and ${counted(others, 'other buyer')} are`} ` +
    `not ${verdict === 'refuted' ? '' : 'proved to be '}subadditive. A floor holds for any valuations.`,
  'optimum-unproved': ({ found }: { found: number }) =>
    'The search for an optimal allocation ran out of time, so the optimum shown is an upper bound from the LP. ' +
    `The best allocations found average about ${tidy(found, 6)}.`,
  'first-figures': () =>
    'These are first figures, for rough prices from a few samples. The final prices will differ, and so will their figures.',
  'optimum-pending': () => 'The optimum has not been computed yet. The bound shown is twice f(1/2).',
  'online-too-many-items': ({ items, limit }: { items: number; limit: number }) =>
    `There is no online optimum: this market has ${items} items, and past ${limit} it needs few types, ` +
    'and items that are identical or fall into small independent blocks.',
  'online-too-many-types': () =>
    'There is no online optimum: the buyers have too many types for backward induction on this many items.',
  'online-policy-sampled': () =>
    'The online optimum is that of a policy fitted to samples, so the best policy earns at least as much.',
  'floor-bounded': () =>
    'A floor marked as a lower bound is a minimum over too many sets of items to try. The true floor is at least as high.',
  'floor-cut-short': ({ reason }: { reason: 'time-limit' | 'sample-limit' }) =>
    `Sampling a floor stopped at the ${reason === 'time-limit' ? 'time limit' : 'limit on work'}, so its interval may be wider than was asked for.`,
  'tuned-unguaranteed': () =>
    'The tuned prices are searched for welfare alone, so their floor may be below the certificate.',
  'pricing-search-timed-out': ({ pricing }: { pricing: string }) =>
    `The time limit ended the search for the ${pricing} prices; they are the best found by then.`,
  'no-complete-information': ({ failure }: { failure?: string }) =>
    `There are no complete-information prices${failure ? `. ${failure}` : ', because some valuations are random.'}`,
  'no-worst-case': ({ pricings }: { pricings: string[] }) =>
    `There is no worst case for ${listText(pricings)}: too many sets of buyers and items can be left for the work or time allowed. ` +
    'Identical buyers, and identical items with one price, are counted and cost far less.',
  'worst-case-by-blocks': () =>
    'A worst case marked as a bound adds up independent blocks of items, as if each could have its own order of arrival.',
  'worst-case-sampled': () => 'A sampled worst case is a lower confidence bound. The true one is likely to be higher.',
  'no-random-order': ({ pricings }: { pricings: string[] }) =>
    `There is no exact figure for a random order at ${listText(pricings)}. Method auto would sample it.`,
  'ceiling-bounded': ({ by }: { by: keyof typeof CEILING_BOUNDS }) =>
    `The robust prices are the best found, and are not proved best. The ceiling shown is ${CEILING_BOUNDS[by]}.`,
  'robust-by-floor': () => 'With no worst case to raise, the robust prices are those with the highest floor found.',
  'pricing-gives-way': ({ pricing }: { pricing: string }) =>
    `The prices called ${pricing} are the file's own. Rename them to get the computed ${pricing} prices and the ceiling.`,
  'orders-searched': () =>
    'A worst order marked as a bound is the worst that was found; another order may be worse still.',
};

const WHY_NOT_REV = {
  work: 'its linear program is too hard to finish',
  time: 'its linear program ran out of time',
  precision: 'its linear program could not be solved to the accuracy required',
  allocation: 'the search for the best allocation ran out of time',
};

const REV_BOUNDS = {
  'ex-ante': 'the ex-ante relaxation, in which each item is sold at most once in expectation',
  welfare: 'the expected optimal welfare, which may be far above what any mechanism earns',
  'virtual-values': 'the expected optimal virtual welfare',
  relaxation: 'the best dual solution found',
  'configuration-lp': 'the configuration LP',
};

const WHY_NO_BENCHMARK = {
  allocations: 'its payments need optimal allocations, which take too much work or time to prove in this market',
  inexact: 'it cannot be computed exactly in this market. Method auto may estimate it',
};

const REVENUE = {
  'no-rev': ({ why, bound }: { why: keyof typeof WHY_NOT_REV | RevenueObstacle; bound?: keyof typeof REV_BOUNDS }) => {
    const tooLarge = (obstacle: RevenueObstacle): string =>
      'buyer' in obstacle ? obstacleText(obstacle) : `its linear program is too large (${obstacleText(obstacle)})`;
    const reason = typeof why === 'string' ? WHY_NOT_REV[why] : tooLarge(why);
    return `The optimal revenue, Rev, is not computed: ${reason}.${bound ? ` It is bounded from above by ${REV_BOUNDS[bound]}.` : ''}`;
  },
  'no-menu': () =>
    'The optimal menu is left out: it is too long to check on every type, or rounding errors keep it from earning Rev.',
  'no-core': () =>
    'The core and median-aspe are left out: their linear programs need more time or work than is available.',
  'core-of-welfare': () =>
    'The core is that of the welfare optimum, since no revenue program could be solved at this size.',
  'core-discretised': () => 'The core belongs to a discretised market, and only approximates that of the real one.',
  'no-median-aspe': () =>
    'median-aspe is left out: each of its fees is a median over many best bundles, which costs too much in this market.',
  'no-rspm': ({ limit }: { limit: number }) =>
    `rspm is left out: it needs a price for each buyer and item, and that is more than ${counted(limit, 'price')}.`,
  'no-benchmark': ({ name, why }: { name: string; why: keyof typeof WHY_NO_BENCHMARK }) =>
    `${name} is left out: ${WHY_NO_BENCHMARK[why]}.`,
  'benchmark-discretised': ({ name }: { name: string }) =>
    `${name} was designed on a discretised market and measured on fresh samples of the real one. ` +
    "Myerson's own auction earns at least as much.",
  'benchmark-cut-short': (note: { name: string; reason: 'time-limit' | 'sample-limit'; samples: number }) =>
    `Sampling ${note.name} stopped at the ${note.reason === 'time-limit' ? 'time limit' : 'limit on work'}, ` +
    `after ${counted(note.samples, 'sample')}.`,
  'mechanisms-sampled': ({ names }: { names: string[] }) =>
    `Measured on samples, because too many different sets of items can be left for an exact figure: ${names.join(', ')}.`,
  'mechanisms-discretised': ({ names }: { names?: string[] }) =>
    `${names ? 'Some' : 'The'} mechanisms were built on a discretised market and measured on fresh samples of the real one` +
    (names ? `: ${names.join(', ')}.` : '.'),
  'mechanism-search-timed-out': () =>
    'The time limit cut the searches short: the mechanisms are the best found so far.',
  'no-revenue-theorem': ({ buyer, others }: { buyer: Omit<Buyer, 'valuation'>; others: number }) => {
    const { name, subadditive, dependence: at } = buyer;
    const place = at ? `: ${at.reason.replace(/\.$/, '')} (line ${at.line}, column ${at.column})` : '';
    const fault =
      subadditive === 'proved' ? `is not known to value the items independently${place}` : complaint(subadditive);
    const alike = others > 0 ? ` The same goes for ${counted(others, 'other buyer')}.` : '';
    return `The revenue theorem is not claimed, because buyer ${name} ${fault}.${alike}`;
  },
  'more-obstacles': ({ buyers }: { buyers: number }) =>
    `The theorem's assumptions are not established for ${counted(buyers, 'more buyer')} either.`,
};

const GAME = {
  'no-game-lemma': ({ buyer, verdict }: { buyer: string; verdict: Unproved }) =>
    `${buyer} ${complaint(verdict)}, so g(q) may fall short of f(q) − f(q²) and of v(U)/α.`,
  'game-bounded': ({ bounds }: { bounds: GameBounds[] }) =>
    `This game's strategies mix too many bundles to be found exactly: ${bounds.map(boundsText).join('; ')}. ` +
    "There the prices and the buyer's strategy secure the lower end, and the adversary's strategy proves the upper. " +
    'With --method exact the search for g itself goes on for longer, or until a time limit.',
  'no-market-lemma': ({ buyer, verdict }: { buyer: string; verdict: Unproved }) =>
    `${buyer} ${complaint(verdict)}, so the market's g(q) may fall short of E f(q) − E f(q²) and of E OPT/α. ` +
    'The floor of its prices is still at least g(q).',
  'market-game-bounded': ({ why, bounds }: { why: 'work' | 'precision'; bounds: GameBounds[] }) =>
    (why === 'work'
      ? "The market's game takes too long to finish without --method exact"
      : "The market's g is too small beside the buyers' values to be found to seven digits") +
    `: ${bounds.map(boundsText).join('; ')}. ` +
    "The prices and lotteries secure the lower end, and the adversary's strategy proves the upper.",
  'market-f-sampled': ({ samples, seed }: { samples: number; seed: number }) =>
    `E f is a mean over ${counted(samples, 'sampled profile')} (seed ${seed}). The market's g uses no samples.`,
  'no-market-f': ({ why }: { why: 'profiles' | 'time' }) =>
    why === 'time'
      ? 'E f is left out, because the time limit passed.'
      : 'E f is left out, because there are too many profiles for an exact mean. Method auto estimates it.',
  'unequal-q': ({ found }: { found: boolean }) =>
    found
      ? 'The unequal q is the best that a local search found. Its g is exact, but another q may do better.'
      : 'The search found no unequal q that beats the best equal q. It is a local search, so one may still exist.',
  'equal-q-unproved': () => 'The best equal q was not pinned down. Quote the proved gain, which allows for that.',
  'unequal-search-timed-out': () => 'The time limit cut the search short, so another run may give another result.',
};

/** `n = 5, eps = 1/3`. */
export function placeText(set: Assignments): string {
  return Object.entries(set)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');
}

interface PassedOver {
  count: number;
  of: number;
  why: 'error' | 'failure';
  example?: { set: Record<string, string>; reason: string };
}

const FAMILY = {
  'points-passed-over': ({ count, of, why, example }: PassedOver) =>
    `Passed over ${count} of ${counted(of, 'point')}, where ` +
    (why === 'error' ? 'the market has an error.' : 'a computation failed.') +
    (example ? ` At ${placeText(example.set)}: ${example.reason}` : ''),
  'range-has-error': ({ name, set, others }: { name: string; set: Record<string, string>; others: number }) =>
    `There are no points at ${placeText(set)}${others > 0 ? ` or at ${counted(others, 'other value')}` : ''}, ` +
    `where the range of ${name} is empty or has an error.`,
  'points-out-of-time': ({ count, of }: { count: number; of: number }) =>
    `The time limit left ${count} of ${counted(of, 'point')} unfinished.`,
  'points-share-samples': () => 'Sampled points share their random numbers, so neighbours err in the same direction.',
  'hardest-exhaustive': ({ points }: { points: number }) =>
    `Every value was tried (${counted(points, 'point')}), and this is the lowest ratio found.`,
  'hardest-searched': ({ points }: { points: number }) =>
    `This is the lowest ratio found in a search of ${counted(points, 'point')}. Other values may give a lower one.`,
  'hardest-timed-out': () => 'The time limit cut the search short, so another run may give another result.',
  'hardest-undefined': ({ count, of }: { count: number; of: number }) =>
    `There is no such ratio at ${count} of ${counted(of, 'point')}: a figure is missing, or the optimum is 0.`,
  'hardest-sampled': () => 'The search compared estimates. The ratio shown is measured again, on fresh samples.',
  'hardest-so-far': () =>
    'The search has not reached its end. An estimate is the lowest of many, so it may be too low.',
  'hardest-unjudged': () =>
    'The ratio could not be measured again on fresh samples. It is the lowest of many estimates, so it may be too low.',
  'hardest-bound': ({ side }: { side: 'upper' | 'lower' }) =>
    side === 'upper'
      ? 'The ratio is only an upper bound: the true one at these values may be lower.'
      : 'The ratio is only a lower bound: the true one at these values may be higher, and the market less hard than it seems.',
  'hardest-among-bounds': ({ count }: { count: number }) =>
    `At ${counted(count, 'other point')} the ratio is only an upper bound, so a lower one may have been missed.`,
  'hardest-at-end': ({ names }: { names: string[] }) =>
    `The point is at an end of the range of ${names.join(' and of ')}, so a wider range may give a lower ratio.`,
};

const WORDING = { ...SAMPLING, ...WELFARE, ...REVENUE, ...GAME, ...FAMILY };

type FieldsOf<Words> = Words extends (fields: infer Fields) => string ? Fields : never;

export type Note = {
  [Code in keyof typeof WORDING]: { code: Code } & FieldsOf<(typeof WORDING)[Code]>;
}[keyof typeof WORDING];

/** A result as it is computed, before its notes are put into words. */
export type WithNotes<Result> = Omit<Result, 'notes'> & { notes: Note[] };

export function noteText(note: Note): string {
  return (WORDING[note.code] as (fields: Note) => string)(note);
}

export function withWordedNotes<R extends { notes: Note[] }>(result: R): Omit<R, 'notes'> & { notes: string[] } {
  return { ...result, notes: result.notes.map(noteText) };
}
