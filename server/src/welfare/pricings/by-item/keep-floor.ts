// The highest welfare among prices whose floor reaches the certificate, when the best prices for welfare do not.

import { range } from '../../../market/bundle';
import { greatestWhere } from '../../../numerics/bisection';
import { bestOf } from '../../../numerics/search';
import { surplusAt } from '../../floor/by-item';
import type { OnePriceSearch } from '../../search/one-price';
import { type ItemClass, overItems, totalOf } from './figures';

/** The floor is shared out on a grid of prices for each class, which then closes in on the prices chosen. */
const GRID = 40;
const ROUNDS = 3;

/** Prices between the `safest` and the `best` for welfare that keep the certificate, by a Lagrange multiplier. */
function shareFloor(classes: ItemClass[], safest: number[], best: number[], certificate: number): number[] {
  let spans = classes.map((_, at) => [safest[at], best[at]]);
  let prices = safest;
  for (let round = 0; round < ROUNDS; round++) {
    const grids = classes.map(({ floor, welfare }, at) => {
      const [from, to] = spans[at];
      return range(GRID + 1).map(step => {
        const price = Math.max(0, from + ((to - from) * step) / GRID);
        return { price, step, floor: floor.score(price), welfare: welfare.score(price) };
      });
    });
    const chosen = (weight: number): (typeof grids)[number] =>
      grids.map(grid => bestOf(grid, ({ welfare, floor }) => weight * welfare + (1 - weight) * floor));
    const floors = (weight: number): number[] => chosen(weight).map(({ floor }) => floor);
    const points = chosen(greatestWhere(weight => overItems(classes, floors(weight)) >= certificate, 0, 1));
    prices = points.map(({ price }) => price);
    spans = points.map(({ step }, at) =>
      [Math.max(0, step - 2), Math.min(GRID, step + 2)].map(k => grids[at][k].price),
    );
  }
  return prices;
}

/** `bestWithin` gives the price with the highest welfare in a range, for the class at that position. */
export function keepFloor(
  classes: ItemClass[],
  { safest, best }: Record<'safest' | 'best', number[]>,
  certificate: number,
  bestWithin: (at: number, range: OnePriceSearch['range'], start: number) => number,
): number[] {
  const shared = classes.length === 1 ? safest : shareFloor(classes, safest, best, certificate);
  // Each class in turn may use up what the floor has to spare.
  let spare = totalOf(classes, 'floor', shared) - certificate;
  return classes.map(({ market, items, floor }, at) => {
    const before = floor.score(shared[at]);
    const least = Math.max(0, before - Math.max(0, spare) / items.length);
    const highest = least > 0 ? greatestWhere(price => surplusAt(market, price) >= least, shared[at]) : Infinity;
    const price = bestWithin(at, [least, highest], shared[at]);
    spare -= items.length * (before - floor.score(price));
    return price;
  });
}
