// Random buyers whose items fall into classes of interchangeable ones. A brute force over how many to take from each
// class then reaches far more items than one over bundles could, and ties are everywhere.
import { totalOver } from '../../src/market/bundle.ts';
import { drawValuation } from '../../src/market/draw.ts';
import { marketOf } from '../support';
import { Dice, range, sum } from '../welfare/random-markets';

const bundleText = items => `{${items.map(item => `g[${item + 1}]`).join(', ')}}`;
const several = (dice, make) => range(2 + dice.below(2)).map(make);

function weights({ classes, amount }) {
  const entries = classes.flatMap((items, at) => {
    const weight = amount(at);
    return items.map(item => `g[${item + 1}]: ${weight}`);
  });
  return `{ ${entries.join(', ')} }`;
}

/** Each item alone, some unions of classes, and all the items. */
function rows({ dice, classes, amount }) {
  const values = new Map();
  classes.forEach((items, at) => {
    const value = amount(at);
    for (const item of items) values.set(bundleText([item]), value);
  });
  for (const chosen of [...range(classes.length).map(() => several(dice, () => dice.below(classes.length))), null]) {
    const items = (chosen ? [...new Set(chosen)].flatMap(at => classes[at]) : classes.flat()).sort((a, b) => a - b);
    values.set(bundleText(items), chosen ? amount(chosen[0]) : sum(classes.map((_, at) => amount(at))));
  }
  return `{ ${[...values].map(([row, value]) => `${row}: ${value}`).join(', ')} }`;
}

const limit = ({ dice, classes, amount }) =>
  sum(range(2 + dice.below(4)).map(() => amount(dice.below(classes.length))));

const PLAIN = {
  additive: shape => `additive ${weights(shape)}`,
  unit_demand: shape => `unit_demand ${weights(shape)}`,
  k_demand: shape => `k_demand(${2 + shape.dice.below(9)}) ${weights(shape)}`,
  xos: shape => `xos [${several(shape.dice, () => weights(shape)).join(', ')}]`,
  oxs: shape => `oxs [${several(shape.dice, () => weights(shape)).join(', ')}]`,
  budget: shape => `budget(${limit(shape)}) ${weights(shape)}`,
  coverage: shape => `coverage ${rows(shape)}`,
  set_cover: shape => `set_cover ${rows(shape)}`,
  symmetric({ dice, amount }) {
    const [step, width] = [amount(0), 1 + dice.below(2)];
    return `symmetric [${range(2 + dice.below(9)).map(at => step * Math.ceil((at + 1) / width))}]`;
  },
};

const plain = shape => PLAIN[shape.dice.pick(Object.keys(PLAIN))](shape);

/** A part for each class. */
function bestOfClasses(shape, forms) {
  const parts = shape.classes.map(
    (items, at) => `${shape.dice.pick(forms)} ${weights({ classes: [items], amount: () => shape.amount(at) })}`,
  );
  return `best(2) [${parts.join(', ')}]`;
}

export const WRITERS = {
  ...PLAIN,
  sum: shape => `(${several(shape.dice, () => plain(shape)).join(' + ')})`,
  max: shape => `max(${several(shape.dice, () => plain(shape)).join(', ')})`,
  scale: shape => `(2 * ${plain(shape)})`,
  cap: shape => `min(${plain(shape)}, ${limit(shape)})`,
  courses: shape => bestOfClasses(shape, ['unit_demand']),
  disjoint: shape => bestOfClasses(shape, ['unit_demand', 'k_demand(2)', 'k_demand(3)', `budget(${limit(shape)})`]),
  best: shape => `best(2) [${range(3).map(() => plain(shape))}]`,
  nested: shape => `max(${WRITERS.cap(shape)} + ${WRITERS.scale(shape)}, ${plain(shape)})`,
};

/** Class k has `sizes[k]` items, scattered among the others, and its amounts are small multiples of `units[k]`. */
export function tiedBuyer(seed, kind, sizes, units = sizes.map(() => 1)) {
  const dice = new Dice(seed, kind);
  const left = range(sum(sizes));
  const classes = sizes.map(size =>
    range(size)
      .map(() => left.splice(dice.below(left.length), 1)[0])
      .sort((a, b) => a - b),
  );
  const amount = at => units[at] * (1 + dice.below(3));
  const text = `items g[1..${sum(sizes)}] buyer a = ${WRITERS[kind]({ dice, classes, amount })}`;
  const valuation = drawValuation(marketOf(text).buyers[0].valuation, dice.next);
  const drawPrices = () => {
    const prices = new Float64Array(sum(sizes));
    classes.forEach((items, at) => {
      const alone = valuation.value([items[0]]);
      const nearlyAlone = Math.max(0, alone - dice.pick(units));
      const price = dice.pick([0, amount(at), amount(at), amount(at), alone, nearlyAlone]);
      for (const item of items) prices[item] = dice.below(12) === 0 ? Infinity : price;
    });
    return prices;
  };
  return { text, valuation, classes, drawPrices };
}

/** The tie rule to the letter. Within a class the earliest items on offer are always as good as any. */
export function choiceByDefinition(valuation, classes, prices) {
  const options = classes
    .map(items => items.filter(item => prices[item] < Infinity))
    .reduce(
      (bundles, items) =>
        bundles.flatMap(held => range(items.length + 1).map(count => [...held, ...items.slice(0, count)])),
      [[]],
    )
    .map(items => {
      const bundle = items.sort((a, b) => a - b);
      const value = valuation.value(bundle);
      return { bundle, value, utility: value - totalOver(bundle, prices) };
    });
  const tolerance = 1e-9 * valuation.value(valuation.items);
  const keepBest = (list, field) => {
    const best = list.reduce((most, option) => Math.max(most, option[field]), 0);
    return list.filter(option => option[field] >= best - tolerance);
  };
  const order = (a, b) => a.length - b.length || (a.map((item, at) => item - b[at]).find(Boolean) ?? 0);
  return keepBest(keepBest(options, 'utility'), 'value').sort((a, b) => order(a.bundle, b.bundle))[0];
}
