// The sale of one item. The adversary learns nothing until it is over, so a fixed order is worst.

import type { Marginal } from '../market/marginal';
import { TIE } from '../market/valuations/ties';
import { countLeading } from '../numerics/bisection';
import type { WorkBudget } from '../numerics/budget';
import { integrate } from '../numerics/quadrature';

/** The chance that a buyer takes the item, and the expected value that this brings. */
export interface Take {
  chance: number;
  value: number;
}

/** Buyers with one distribution. */
export interface Group {
  marginal: Marginal;
  count: number;
}

/** What a buyer does at one price if it passes on a tie, and if it buys. They are one object when it has no tie. */
interface Response {
  keen: Take;
  willing: Take;
}

/** For a buyer who takes the item at values above `threshold`, or also at it, with this chance in all. */
export function takeFrom(marginal: Marginal, threshold: number, chance: number): Take {
  return { chance, value: marginal.excess(threshold) + threshold * chance };
}

/** Only atoms tie with the price: a continuous value equals it with probability 0. */
function responseOf(marginal: Marginal, price: number): Response {
  const { breakpoints, above, atLeast } = marginal;
  const from = countLeading(breakpoints, value => value - price < -TIE * value);
  const to = countLeading(breakpoints, value => value - price <= TIE * value);
  const tied = breakpoints.slice(from, to).filter(value => atLeast(value) > above(value));
  const [lowest, highest] = [tied[0], tied.at(-1) ?? price];
  const keen = takeFrom(marginal, highest, above(highest));
  return { keen, willing: tied.length > 0 ? takeFrom(marginal, lowest, atLeast(lowest)) : keen };
}

/** Under the tie rule, a buyer takes an item that is worth its price, unless it is worth nothing. */
export function takeAt(marginal: Marginal, price: number): Take {
  return responseOf(marginal, price)[price === 0 ? 'keen' : 'willing'];
}

/** The welfare from `count` buyers in a row, when those after them would bring `later`. */
export function welfareBefore(later: number, { chance, value }: Take, count: number): number {
  if (count === 1) return value + Math.max(0, 1 - chance) * later;
  if (count === 0 || chance === 0) return later;
  const logUnsold = count * Math.log1p(-Math.min(1, chance));
  return (-Math.expm1(logUnsold) * value) / chance + Math.exp(logUnsold) * later;
}

/** Swapping neighbours shows that the buyer whose purchase is worth least on average should lead. */
export function worstFirst<Turn extends { take: Take }>(turns: Turn[]): Turn[] {
  const mean = ({ take }: Turn): number => take.value / take.chance;
  return turns.filter(({ take }) => take.chance > 0).sort((a, b) => mean(a) - mean(b));
}

/** Each way of breaking the ties is tried, so past these numbers of tied groups and of ways another method is quicker. */
const MOST_TIED = 10;
const MOST_WAYS = 20_000;

/** The worst case and the group that comes first in it. Undefined if too many buyers have a tie at this price. */
export function worstForOneItem(
  groups: Group[],
  price: number,
  budget?: WorkBudget,
): { value: number; first: number } | undefined {
  const buyers = groups.map(({ marginal, count }) => ({ ...responseOf(marginal, price), count }));
  const tied = buyers.filter(({ keen, willing }) => keen !== willing);
  const ways = tied.reduce((product, { count }) => product * (count + 1), 1);
  if (tied.length > MOST_TIED || ways > MOST_WAYS) return undefined;
  budget?.charge(ways * 150 * buyers.length);
  let worst = { value: Infinity, first: 0 };
  for (let way = 0; way < ways; way++) {
    const turns: { take: Take; count: number; group: number }[] = [];
    let digits = way;
    buyers.forEach(({ keen, willing, count }, group) => {
      const base = keen === willing ? 1 : count + 1;
      const buying = digits % base;
      digits = (digits - buying) / base;
      if (buying > 0) turns.push({ take: willing, count: buying, group });
      if (buying < count) turns.push({ take: keen, count: count - buying, group });
    });
    const order = worstFirst(turns);
    const value = order.reduceRight((later, { take, count }) => welfareBefore(later, take, count), 0);
    if (value < worst.value * (1 - 1e-12)) worst = { value, first: order[0]?.group ?? 0 };
  }
  return worst;
}

/**
 * Welfare in random order. Give each buyer a uniform time of arrival: one who comes at t finds the item unless another
 * came before and took it.
 */
export function randomOrderForOneItem(groups: Group[], price: number): number {
  const takes = groups.map(({ marginal }) => takeAt(marginal, price));
  const welfareAt = (time: number): number => {
    let [unsold, welfare] = [1, 0];
    takes.forEach(({ chance, value }, at) => {
      const { count } = groups[at];
      const passes = 1 - time * chance;
      const othersPass = passes ** (count - 1);
      welfare = othersPass * (passes * welfare + unsold * count * value);
      unsold *= othersPass * passes;
    });
    return welfare;
  };
  return integrate(welfareAt, [0, 1]);
}
