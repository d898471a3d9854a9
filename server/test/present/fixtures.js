import { exactly, lowerLimit } from '../../src/numerics/figure';

export const estimate = (value, margin = value / 20) => ({
  value,
  exact: false,
  low: value - margin,
  high: value + margin,
  samples: 500,
});

export const group = (name, count) => Array.from({ length: count }, (_, index) => `${name}[${index + 1}]`);

const byName = (names, valueAt) => Object.fromEntries(names.map((name, index) => [name, valueAt(index)]));

/** A made-up result of any size, with any names, for tests of its presentation. */
export function welfareResult({ items, buyers, sampled = false, scale = 1, own = 'reserve' }) {
  const figure = value => (sampled ? estimate(value) : exactly(value));
  const money = value => figure(scale * value);
  const promise = value => (sampled ? lowerLimit(scale * value, 500) : money(value));
  const pricing = (name, level) => ({
    name,
    prices: byName(items, item => scale * level * (2 + Math.sin(item))),
    pricesExact: !sampled || name === own,
    floor: money(5 + level),
    floorWitness: sampled ? null : { sold: items.slice(0, 1), revenue: scale, utilities: byName(buyers, () => scale) },
    worstCase: promise(9 + level),
    firstInWorstCase: sampled ? null : buyers[0],
    guarantee: { ...promise(9 + level), source: 'worst-case' },
    randomOrder: money(12),
    welfare: money(12 + level),
    revenue: money(8),
    worstOrder: { order: buyers.toReversed(), welfare: money(11) },
    sold: byName(items, item => figure(0.5 + 0.4 * Math.cos(item))),
    utilities: byName(buyers, () => money(1)),
  });
  const steps = buyers.map((buyer, turn) => ({
    buyer,
    available: items.slice(turn),
    bought: items.slice(turn, turn + 1),
    value: 3 * scale,
    payment: scale,
  }));
  const ladder = [
    [1 / 2, 9],
    [1 / 4, 5],
    [1 / 16, 1.5],
  ].map(([q, f]) => ({ q, f: money(f) }));
  return {
    schema: 1,
    items,
    buyers,
    optimum: money(13.375),
    onlineOptimum: money(13.25),
    ceiling: null,
    theorem: {
      alpha: 12,
      q: 1 / 2,
      certificate: money(4),
      ladder,
      guarantee: sampled ? { ...money(3), bound: 'lower' } : money(4),
    },
    pricings: [pricing('log-log', 1), pricing(own, 0.5)],
    exampleSale: { pricing: 'log-log', steps },
    confidence: 0.95,
    notes: [`A note on ${items[0]}.`],
  };
}

export function revenueResult({ items, buyers }) {
  const figures = revenue => ({ revenue: exactly(revenue), welfare: exactly(12) });
  const prices = byName(items, () => 1.999);
  const linear = byName(buyers, () => ({ opening: 2, base: 1, perItem: { [items[0]]: 0.5 } }));
  return {
    schema: 1,
    items,
    buyers,
    optimum: { ...exactly(9.4), bound: 'upper' },
    optimumSource: 'ex-ante',
    theorem: { factor: 1756, alpha: 12 },
    best: 'median-aspe',
    bestKnown: { name: 'item-myerson', revenue: exactly(9.2) },
    benchmarks: [
      { name: 'vcg', ...figures(6) },
      { name: 'item-myerson', ...figures(9.2) },
    ],
    optimalMenu: [
      { price: 7 / 3, lottery: [{ bundle: items.slice(0, 1), probability: 0.5 }] },
      {
        price: 4.5,
        lottery: [
          { bundle: items, probability: 2 / 3 },
          { bundle: items.slice(0, 1), probability: 1 / 3 },
        ],
      },
    ],
    core: null,
    confidence: 0.95,
    notes: [],
    mechanisms: [
      {
        name: 'median-aspe',
        ...figures(9.1),
        prices,
        entryFees: buyers.map(buyer => ({ buyer, available: items, fee: 1.5 })),
      },
      {
        name: 'tuned-aspe',
        ...figures(9.1),
        prices,
        feeRule: { kind: 'linear', buyers: linear, description: 'A linear fee.' },
      },
      {
        name: 'rspm',
        ...figures(7),
        personalPrices: byName(buyers, () => byName(items, item => (item === 0 ? 3 : null))),
      },
      { name: 'item-prices', ...figures(8), prices },
      { name: 'bundle', ...figures(8.5), bundlePrices: byName(buyers, () => 9) },
    ],
  };
}

export const AWKWARD_NAMES = [
  '=1+1',
  '</script><script>document.title="ran"</script>',
  '__proto__',
  'constructor',
  '東京 & "co", $5_x',
  'a\u001b[2Jb',
  '<!--',
];

/** Every combination of the axes' values, with `partsAt` for what each point holds. */
export function sweepOf(axes, partsAt = () => ({ welfare: welfareResult({ items: ['a', 'b'], buyers: ['ann'] }) })) {
  const places = Object.entries(axes).reduce(
    (all, [name, values]) => all.flatMap(at => values.map(value => ({ ...at, [name]: value }))),
    [{}],
  );
  const spelt = at => Object.fromEntries(Object.entries(at).map(([name, value]) => [name, String(value)]));
  return {
    parameters: Object.keys(axes),
    axes: Object.entries(axes).map(([name, values]) => ({ name, values, spacing: 'list' })),
    planned: places.length,
    points: places.map(at => ({ at, set: spelt(at), ...partsAt(at) })),
    notes: [],
  };
}
