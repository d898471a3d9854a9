import assert from 'node:assert/strict';
import { costOf, pick, subsetsOf, tablesOf } from '../../bench/revenue-reference.ts';
import { generate } from '../../src/generate/index.ts';
import { range } from '../../src/market/bundle.ts';
import { drawValuation } from '../../src/market/draw.ts';
import { withWordedNotes } from '../../src/market/notes.ts';
import { startRun } from '../../src/market/run.ts';
import { Program } from '../../src/numerics/program.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { computeRevenue } from '../../src/revenue/index.ts';
import { choose } from '../../src/solve/choice.ts';
import { demand } from '../../src/solve/demand.ts';
import { solveLinear } from '../../src/solve/glpk.ts';
import { marketOf } from '../support.js';

/** The result as a user receives it: through JSON. */
export async function revenueOf(source, overrides, host) {
  const market = typeof source === 'string' ? marketOf(source) : source;
  return JSON.parse(JSON.stringify(withWordedNotes(await computeRevenue(market, startRun(market, overrides, host)))));
}

export const mechanismOf = (result, name) => result.mechanisms.find(mechanism => mechanism.name === name);
export const earned = (result, name) => mechanismOf(result, name).revenue.value;
export const randomMarket = request => marketOf(generate({ family: 'random', ...request }));

export function assertClose(actual, expected, relative = 1e-8, label = '') {
  assert.ok(Math.abs(actual - expected) <= relative * Math.abs(expected), `${label} ${actual} is not ${expected}`);
}

export const standardError = figure => (figure.exact ? 0 : (figure.high - figure.value) / 1.96);

export function assertWithinFourErrors(figure, expected, otherError = 0, label = '') {
  const error = Math.hypot(standardError(figure), otherError);
  assert.ok(
    Math.abs(figure.value - expected) <= 4 * error + 1e-9 * expected,
    `${label} ${figure.value} ± ${error} is not ${expected}`,
  );
}

export function eachProfile(tables, visit, chosen = [], probability = 1) {
  if (chosen.length === tables.length) return visit(chosen, probability);
  tables[chosen.length].forEach((type, index) =>
    eachProfile(tables, visit, [...chosen, index], probability * type.probability),
  );
}

function listedFees({ entryFees }) {
  const fees = new Map(entryFees.map(({ buyer, available, fee }) => [JSON.stringify([buyer, available]), fee]));
  return (buyer, available) =>
    fees.get(JSON.stringify([buyer, available])) ?? assert.fail(`no fee for ${buyer} at ${available}`);
}

/** Runs a mechanism as printed on every profile, looking at every bundle. */
export function simulateExactly(market, mechanism) {
  const { items, buyers } = market;
  const tables = tablesOf(market);
  const everything = 2 ** items.length - 1;
  const feeFor = mechanism.name.endsWith('aspe') ? listedFees(mechanism) : () => 0;
  const turn = (name, values, left) => {
    const tolerance = 1e-9 * values[everything];
    if (mechanism.bundlePrices) {
      const price = mechanism.bundlePrices[name];
      return left === everything && values[left] > 0 && values[left] >= price - tolerance ? [left, price] : [0, 0];
    }
    const offer = mechanism.personalPrices?.[name];
    const prices = items.map(item => (offer ?? mechanism.prices)[item]);
    const offered = offer && range(items.length).filter(item => prices[item] !== null && (left >> item) & 1);
    const bought = pick(values, prices, offered ? [0, ...offered.map(item => 1 << item)] : subsetsOf(left));
    const fee = feeFor(
      name,
      items.filter((_, item) => (left >> item) & 1),
    );
    return values[bought] - costOf(bought, prices) >= fee - tolerance ? [bought, fee + costOf(bought, prices)] : [0, 0];
  };
  const totals = { revenue: 0, welfare: 0 };
  eachProfile(tables, (types, probability) => {
    let left = everything;
    types.forEach((type, buyer) => {
      const { values } = tables[buyer][type];
      const [bought, payment] = turn(buyers[buyer].name, values, left);
      totals.revenue += probability * payment;
      totals.welfare += probability * values[bought];
      left ^= bought;
    });
  });
  return totals;
}

function feeByRule({ feeRule: rule, prices }, { items }, buyer, available, random) {
  if (rule.kind === 'linear') {
    const { opening, base, perItem } = rule.buyers[buyer.name];
    return available.length === items.length
      ? opening
      : available.reduce((fee, item) => fee + (perItem[item] ?? 0), base);
  }
  const surpluses = range(rule.draws).map(() => {
    const valuation = drawValuation(buyer.valuation, random);
    const counts = (name, item) =>
      available.includes(name) && valuation.value([item]) <= prices[name] + rule.tau[buyer.name] + 1e-9;
    return demand(
      valuation,
      Float64Array.from(items, (name, item) => (counts(name, item) ? prices[name] : Infinity)),
    ).utility;
  });
  return surpluses.sort((a, b) => a - b)[rule.draws >> 1];
}

/** Runs an ASPE as printed on draws of its own, for markets that cannot be enumerated. */
export function simulateAspe(market, mechanism, samples) {
  const random = randomStream(99, 'test');
  const listed = mechanism.entryFees && listedFees(mechanism);
  const revenues = range(samples).map(() => {
    const prices = Float64Array.from(market.items, item => mechanism.prices[item]);
    let revenue = 0;
    for (const buyer of market.buyers) {
      const available = market.items.filter((_, item) => prices[item] < Infinity);
      const fee = listed ? listed(buyer.name, available) : feeByRule(mechanism, market, buyer, available, random);
      const valuation = drawValuation(buyer.valuation, random);
      const { bundle, value, utility } = choose(valuation, prices);
      if (utility < fee - 1e-9 * valuation.value(valuation.items)) continue;
      revenue += fee + value - utility;
      for (const item of bundle) prices[item] = Infinity;
    }
    return revenue;
  });
  const mean = revenues.reduce((a, b) => a + b) / samples;
  return { mean, error: Math.sqrt(revenues.reduce((total, x) => total + (x - mean) ** 2, 0)) / samples };
}

/** The textbook program, whole: a variable for each profile, buyer by buyer allocation, and payment. */
export function textbookRev(market) {
  const tables = tablesOf(market);
  const program = new Program();
  const allocations = tables.reduce(
    partial =>
      partial.flatMap(({ masks, left }) =>
        subsetsOf(left).map(mask => ({ masks: [...masks, mask], left: left ^ mask })),
      ),
    [{ masks: [], left: 2 ** market.items.length - 1 }],
  );
  const received = tables.map(types => types.map(() => []));
  eachProfile(tables, (types, probability) => {
    const lottery = allocations.map(({ masks }) => {
      const variable = program.variable();
      types.forEach((type, buyer) => {
        received[buyer][type].push({
          variable,
          mask: masks[buyer],
          chance: probability / tables[buyer][type].probability,
        });
      });
      return [variable, 1];
    });
    program.atMost(lottery, 1);
  });
  tables.forEach((types, buyer) => {
    const payments = types.map(({ probability }) => program.variable({ objective: probability, lower: -Infinity }));
    types.forEach(({ values }, type) => {
      const utility = (claimed, sign) => [
        ...received[buyer][claimed].map(({ variable, mask, chance }) => [variable, sign * chance * values[mask]]),
        [payments[claimed], -sign],
      ];
      program.atLeast(utility(type, 1), 0);
      types.forEach(
        (_, claimed) => claimed !== type && program.atLeast([...utility(type, 1), ...utility(claimed, -1)], 0),
      );
    });
  });
  return solveLinear(program).objective;
}
