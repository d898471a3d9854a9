import { group, revenueResult, sweepOf, welfareResult } from './fixtures';
import { exactly } from '../../src/numerics/figure';

const SMALL = { items: ['north', 'south', 'east'], buyers: ['ann', 'bo'] };

export const HARD_NAMES = [
  'a_b%c$d',
  '\\end{axis}',
  '{&#^~',
  'x,y]=<z>',
  '東京',
  '🎉 Ωμέγα',
  'Ünï--"`|ß',
  '}\u001b\uffff',
];

function gameOf({ items, buyers, scale = 1 }) {
  const point = (q, g) => ({
    q,
    g,
    bounds: { low: scale * q, high: scale },
    f: 6 * q * scale,
    fSquared: 5 * q * scale,
    prices: Object.fromEntries(items.map(item => [item, scale])),
  });
  return { buyer: buyers[0], items, value: 4 * scale, notes: [], points: [point(0.5, 1.5 * scale), point(0.25, null)] };
}

export function reportOf(market, parts) {
  const { items, buyers } = market;
  const welfare = welfareResult(market);
  return { items, buyers, welfare, revenue: revenueResult(market), games: [gameOf(market)], notes: [], ...parts };
}

const swept = (axes, partsAt) => ({ ...SMALL, games: [], notes: [], sweeps: [sweepOf(axes, partsAt)] });
const ERROR = { severity: 'error', message: 'no items', file: 'f', line: 1, column: 1, code: 'x' };

/** The first point fails, the optimum is a bound at the second, and later ones are sampled. */
function mixedPoint(step, market = SMALL) {
  if (step === 0) return { diagnostics: [ERROR] };
  const welfare = welfareResult({ ...market, sampled: step > 2, scale: step });
  const optimum = { ...exactly(step * (14 + (step % 5))), ...(step === 1 && { bound: 'upper' }) };
  return { welfare: { ...welfare, optimum, pricings: welfare.pricings.slice(0, 1) } };
}

const steps = count => [...Array(count).keys()];
const [first, second] = HARD_NAMES;

/** Reports that between them have every kind of chart, every mark, and the values and names that are hardest to draw. */
export const CHART_CASES = {
  'exact figures': () => reportOf(SMALL),
  estimates: () => reportOf({ ...SMALL, sampled: true }),
  'hard names': () => reportOf({ items: HARD_NAMES, buyers: HARD_NAMES, own: HARD_NAMES.join('') }),
  'values of 1e-9': () => reportOf({ ...SMALL, scale: 1e-9, sampled: true }, { revenue: undefined }),
  'values of 1e12': () => reportOf({ ...SMALL, scale: 1e12 }, { revenue: undefined }),
  'values of 0': () => reportOf({ ...SMALL, scale: 0 }),
  'many different items': () =>
    reportOf({ items: [...HARD_NAMES, ...group('lot', 1000)], buyers: group('b', 300), sampled: true }, { games: [] }),
  'identical items': () => {
    const data = reportOf({ items: group('seat', 256), buyers: group('fan', 30), sampled: true }, { games: [] });
    data.welfare.pricings.forEach(({ prices }, at) => data.items.forEach(item => (prices[item] = 2 + at)));
    return { ...data, identicalItems: [steps(256)] };
  },
  'a sweep': () => swept({ [first]: steps(6) }, at => mixedPoint(at[first], { ...SMALL, items: HARD_NAMES })),
  'a sweep of one value': () => swept({ n: [1e12] }, () => mixedPoint(2)),
  'a sweep of close values': () => swept({ n: [1e9, 1e9 + 1, 1e9 + 2] }, () => mixedPoint(2)),
  'a sweep over many powers of ten': () => swept({ n: [1e-9, 1e-2, 1e5, 1e12] }, ({ n }) => mixedPoint(n)),
  'a sweep with no result': () => swept({ n: [1, 2] }, () => mixedPoint(0)),
  'a sweep of two parameters': () =>
    swept({ [first]: steps(4), [second]: [0, 1, 2] }, at => mixedPoint(at[first] + at[second])),
};

/** Eight pricings, whose prices are estimates and differ from item to item. */
function withEightPricings(welfare) {
  const [first] = welfare.pricings;
  const scaled = (record, by) => Object.fromEntries(Object.entries(record).map(([item, price]) => [item, by * price]));
  const pricings = steps(8).map(at => ({
    ...first,
    name: at === 0 ? first.name : `own ${at}`,
    prices: scaled(first.prices, 1 + at),
    priceErrors: scaled(first.prices, 0.1),
  }));
  return { ...welfare, pricings };
}

function pointOfEightItems({ n }) {
  const welfare = withEightPricings(
    welfareResult({ items: group('g', 8), buyers: ['ann'], sampled: true, scale: n + 1 }),
  );
  return { welfare: { ...welfare, pricings: [{ ...welfare.pricings[0], pricesExact: n % 2 === 0 }] } };
}

/** The most that a chart may hold, which must fit in TeX's memory. */
export const LARGEST_CASES = {
  'the most items': () => {
    const data = reportOf(
      { items: group('lot', 1024), buyers: ['ann'], sampled: true },
      { games: [], revenue: undefined },
    );
    return { ...data, welfare: withEightPricings(data.welfare) };
  },
  'the longest sweep': () => swept({ n: steps(2500) }, pointOfEightItems),
  'the largest heat map': () => swept({ n: steps(50), m: steps(50) }, ({ n, m }) => mixedPoint(n + m)),
};
