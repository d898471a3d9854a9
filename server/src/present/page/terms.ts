// What the report's names mean. Those of the guarantees are in `tables/guarantees.ts`, since their table lists them.

import type { BenchmarkName, MechanismResult, Pricing, PricingName, WelfareResult } from '../../api/records';
import { listNames } from '../names';
import { isComputed } from '../pricings';

export type Term = [term: string, meaning: string];

const PRICINGS: Record<PricingName, string> = {
  'log-log': 'The prices of Dütting, Kesselheim and Lucier, named after their O(log log m) guarantee for m items.',
  balanced: 'Half of what each item adds to the optimum, on average (Feldman, Gravin and Lucier).',
  safest: 'The prices with the highest floor that a search found.',
  tuned:
    'The prices with the most welfare that a search found. Where it can, it keeps the floor at the certificate or above.',
  robust:
    'The prices with the best worst case that a search found. In the worst case, an adversary picks the order and breaks ties.',
  'complete-information': "The prices of the paper's Lemma 3.1, for a market in which nothing is random.",
};

const ROBUST_BY_FLOOR = 'The prices with the highest floor that a search found, since no worst case could be computed.';

/** The file's own pricings share one entry. */
export function pricingTerms(result: WelfareResult, pricings: Pricing[]): Term[] {
  const own = pricings.filter(pricing => !isComputed(result, pricing)).map(({ name }) => name);
  const computed = pricings.filter(pricing => isComputed(result, pricing));
  const terms = computed.map(({ name, worstCase }): Term => [
    name,
    name === 'robust' && !worstCase ? ROBUST_BY_FLOOR : PRICINGS[name as PricingName],
  ]);
  return own.length === 0 ? terms : [...terms, [listNames(own, 3), 'Prices written in the file.']];
}

const MECHANISMS: Record<MechanismResult['name'], string> = {
  'item-prices': 'One price for each item, the same for every buyer.',
  bundle: 'All the items as one lot, offered to each buyer in turn.',
  rspm: 'A rationed sequential posted-price mechanism (RSPM): each buyer has its own prices, and takes one item at most.',
  'median-aspe':
    "Anonymous sequential prices with an entry fee (ASPE), as the paper builds them: a buyer's fee is its median surplus.",
  'tuned-aspe': 'Item prices and a fee to enter (an ASPE), both chosen by a search for the most revenue.',
};

export const mechanismTerm = ({ name }: MechanismResult): Term => [name, MECHANISMS[name]];

const BENCHMARKS: Record<BenchmarkName, string> = {
  vcg: 'The Vickrey–Clarke–Groves auction: each buyer pays the loss that it causes the others.',
  'item-myerson': 'The auction with the most revenue for one item, run for each item alone.',
  'bundle-myerson': 'The auction with the most revenue for one item, run on everything as one lot.',
};

export const benchmarkTerm = (name: BenchmarkName): Term => [name, BENCHMARKS[name]];

export const TERMS = {
  welfare: ['Welfare', 'The expected total value of what is bought, when buyers arrive as declared.'],
  optimum: ['Optimum', 'The expected welfare of the best allocation, chosen with every value known.'],
  guarantee: [
    'Guarantee',
    'The expected welfare that is proved to hold in any order of arrival, however ties are broken.',
  ],
  revenue: ['Revenue', 'The expected total that the buyers pay.'],
  rev: ['Rev', 'The most expected revenue of any mechanism in which buyers do best to take part and tell the truth.'],
  capacity: ['Capacity q', 'A limit on the probability with which each item may be sold.'],
  f: ['f(q)', 'The best expected welfare within that limit, when bundles may be given out in fractions.'],
  ladder: [
    'Ladder',
    'The capacities 1/2, 1/4, 1/16 and so on that the proof tries. Each is the square of the one before.',
  ],
  rung: ['Rung', 'One capacity on the ladder.'],
  certificate: [
    'Certificate',
    'f(q) − f(q²) at the chosen rung: the welfare that the proof gives the exact log-log prices.',
  ],
} satisfies Record<string, Term>;
