// The definitions, followed to the letter over every bundle and every profile.
import { solveLinear } from '../../src/solve/glpk';
import { Program } from '../../src/numerics/program';
import { members, range, sum } from './random-markets';

export const subsetsOf = mask => range(mask + 1).filter(part => (part & mask) === part);
export const costOf = (prices, mask) => sum(members(mask, prices.length).map(item => prices[item]));

export function profilesOf(buyers) {
  return buyers.reduce(
    (profiles, types) =>
      profiles.flatMap(({ probability, tables }) =>
        types.map(type => ({ probability: probability * type.probability, tables: [...tables, type.table] })),
      ),
    [{ probability: 1, tables: [] }],
  );
}

export const expected = (buyers, measure) =>
  sum(profilesOf(buyers).map(({ probability, tables }) => probability * measure(tables)));

export function bestUtility(table, prices, available) {
  return Math.max(...subsetsOf(available).map(mask => table[mask] - costOf(prices, mask)));
}

export function purchase(table, prices, available) {
  const tolerance = 1e-9 * table.at(-1);
  const top = bestUtility(table, prices, available);
  const useful = subsetsOf(available).filter(mask => table[mask] - costOf(prices, mask) >= top - tolerance);
  const dearest = Math.max(...useful.map(mask => table[mask]));
  const label = mask =>
    members(mask, prices.length)
      .map(item => String.fromCharCode(97 + item))
      .join('');
  return useful
    .filter(mask => table[mask] >= dearest - tolerance)
    .sort((a, b) => label(a).length - label(b).length || (label(a) < label(b) ? -1 : 1))[0];
}

export function sale(buyers, prices) {
  const run = (measure, buyer, available) =>
    sum(
      (buyers[buyer] ?? []).map(({ probability, table }) => {
        const bought = purchase(table, prices, available);
        return probability * (measure(table, bought) + run(measure, buyer + 1, available & ~bought));
      }),
    );
  const full = 2 ** prices.length - 1;
  return {
    welfare: run((table, mask) => table[mask], 0, full),
    revenue: run((_, mask) => costOf(prices, mask), 0, full),
  };
}

export function permutations(list) {
  return list.length === 0
    ? [[]]
    : list.flatMap((first, at) => permutations(list.toSpliced(at, 1)).map(rest => [first, ...rest]));
}

/** Every bundle that the buyer may take, ties included. */
function bestBundles(table, prices, available) {
  const least = bestUtility(table, prices, available) - 1e-9 * table.at(-1);
  return subsetsOf(available).filter(mask => table[mask] - costOf(prices, mask) >= least);
}

/** With `first`, the adversary must begin with that buyer. */
export function worstCase(buyers, prices, first) {
  const known = new Map();
  const sending = (buyer, toCome, available) =>
    sum(
      buyers[buyer].map(({ probability, table }) => {
        const outcome = mask => table[mask] + from(toCome ^ (1 << buyer), available ^ mask);
        return probability * Math.min(...bestBundles(table, prices, available).map(outcome));
      }),
    );
  const from = (toCome, available) => {
    const key = `${toCome} ${available}`;
    if (toCome !== 0 && !known.has(key))
      known.set(key, Math.min(...members(toCome, buyers.length).map(buyer => sending(buyer, toCome, available))));
    return known.get(key) ?? 0;
  };
  const start = [2 ** buyers.length - 1, 2 ** prices.length - 1];
  return first === undefined ? from(...start) : sending(first, ...start);
}

export function randomOrder(buyers, prices) {
  const orders = permutations(buyers);
  return sum(orders.map(order => sale(order, prices).welfare)) / orders.length;
}

export function floor(buyers, prices) {
  const full = 2 ** prices.length - 1;
  const surplus = available =>
    sum(buyers.flat().map(({ probability, table }) => probability * bestUtility(table, prices, available)));
  return Math.min(...subsetsOf(full).map(sold => costOf(prices, sold) + surplus(full ^ sold)));
}

export function optimum(tables) {
  const best = tables.reduce((before, table) =>
    before.map((_, mask) => Math.max(...subsetsOf(mask).map(own => table[own] + before[mask ^ own]))),
  );
  return best.at(-1);
}

export function onlineOptimum([types, ...later], available) {
  const best = table =>
    Math.max(...subsetsOf(available).map(own => table[own] + onlineOptimum(later, available ^ own)));
  return sum((types ?? []).map(({ probability, table }) => probability * best(table)));
}

/** The configuration LP with every bundle as a column. */
export function configurationValue(tables, capacities) {
  const program = new Program();
  const uses = capacities.map(() => []);
  for (const table of tables) {
    const columns = table.map(value => program.variable({ objective: value }));
    columns.forEach((column, mask) => members(mask, capacities.length).forEach(item => uses[item].push([column, 1])));
    program.atMost(
      columns.map(column => [column, 1]),
      1,
    );
  }
  uses.forEach((terms, item) => program.atMost(terms, capacities[item]));
  return solveLinear(program).objective;
}
