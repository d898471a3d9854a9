// Random markets as text, each with its types as plain functions of a mask, written without the engine's help.
import { randomStream } from '../../src/numerics/random';

export const range = count => Array.from({ length: count }, (_, index) => index);
export const sum = list => list.reduce((a, b) => a + b, 0);
export const members = (mask, count) => range(count).filter(item => (mask >> item) & 1);

export class Dice {
  constructor(seed, purpose = 'test') {
    this.next = randomStream(seed, purpose);
    // Small whole numbers make ties and degenerate programs common.
    this.grain = seed % 2 === 0 ? 1 : 20;
  }

  below(count) {
    return Math.floor(this.next() * count);
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  value() {
    return this.below(6 * this.grain) / this.grain;
  }

  mask(count) {
    return 1 + this.below(2 ** count - 1);
  }
}

const bundleText = (mask, count) =>
  `{${members(mask, count)
    .map(item => `g${item}`)
    .join(', ')}}`;

function weights(dice, count) {
  const named = members(dice.mask(count) | dice.mask(count), count);
  const values = range(count).map(item => (named.includes(item) ? dice.value() : 0));
  return {
    text: `{ ${named.map(item => `g${item}: ${values[item]}`).join(', ')} }`,
    of: mask => members(mask, count).map(item => values[item]),
    values,
  };
}

function rows(dice, count, size = () => dice.mask(count) & (dice.mask(count) | (1 << dice.below(count)))) {
  const masks = [...new Set(range(2 + dice.below(count + 1)).map(() => size() || 1))];
  const list = masks.map(mask => ({ mask, value: dice.value() }));
  return { text: `{ ${list.map(row => `${bundleText(row.mask, count)}: ${row.value}`).join(', ')} }`, list };
}

function cheapestCover(list, mask) {
  if (mask === 0) return 0;
  const lowest = mask & -mask;
  return Math.min(
    ...list.filter(row => row.mask & lowest).map(row => row.value + cheapestCover(list, mask & ~row.mask)),
  );
}

function bestMatching([slot, ...others], items) {
  if (!slot) return 0;
  return Math.max(
    bestMatching(others, items),
    ...items.map(
      item =>
        slot.values[item] +
        bestMatching(
          others,
          items.filter(other => other !== item),
        ),
    ),
  );
}

const topSum = (list, k) => sum(list.toSorted((a, b) => b - a).slice(0, k));
const several = (dice, make) => range(2 + dice.below(2)).map(make);
const plain = (dice, count) => KINDS[dice.pick(SUBADDITIVE.slice(0, 10))](dice, count);

/** The valuation on only the items of `own`, which are numbered in turn. */
function confined(kind, dice, own) {
  const { text, value } = KINDS[kind](dice, own.length);
  return {
    text: kind === 'symmetric' ? text.replace(' ', `(${own.map(item => `g${item}`)}) `) : renamed(text, own),
    value: mask => value(sum(own.map((item, at) => ((mask >> item) & 1) << at))),
  };
}

const renamed = (text, own) => text.replace(/\bg(\d+)/g, (_, at) => `g${own[at]}`);

function disjointParts(dice, count, kindOf) {
  const partCount = 3 + dice.below(2 + (count >> 2));
  const owners = range(count).map(item => (item < 3 ? item : dice.below(partCount)));
  return [...new Set(owners)].map(part => {
    const own = range(count).filter(item => owners[item] === part);
    return confined(kindOf(), dice, own);
  });
}

function bestOf(dice, parts) {
  const k = dice.pick([1, 2, 2, 2, 2, 3]);
  const valuesAt = mask => parts.map(part => part.value(mask));
  return { text: `best(${k}) [${parts.map(part => part.text).join(', ')}]`, value: mask => topSum(valuesAt(mask), k) };
}

export const KINDS = {
  additive: (dice, count, w = weights(dice, count)) => ({ text: `additive ${w.text}`, value: mask => sum(w.of(mask)) }),
  unit_demand: (dice, count, w = weights(dice, count)) => ({
    text: `unit_demand ${w.text}`,
    value: mask => topSum(w.of(mask), 1),
  }),
  k_demand(dice, count) {
    const [k, w] = [1 + dice.below(3), weights(dice, count)];
    return { text: `k_demand(${k}) ${w.text}`, value: mask => topSum(w.of(mask), k) };
  },
  xos(dice, count) {
    const clauses = several(dice, () => weights(dice, count));
    return {
      text: `xos [${clauses.map(w => w.text).join(', ')}]`,
      value: mask => Math.max(...clauses.map(w => sum(w.of(mask)))),
    };
  },
  oxs(dice, count) {
    const slots = several(dice, () => weights(dice, count));
    return {
      text: `oxs [${slots.map(w => w.text).join(', ')}]`,
      value: mask => bestMatching(slots, members(mask, count)),
    };
  },
  budget(dice, count) {
    const [cap, w] = [2 + dice.value(), weights(dice, count)];
    return { text: `budget(${cap}) ${w.text}`, value: mask => Math.min(cap, sum(w.of(mask))) };
  },
  coverage(dice, count) {
    const { text, list } = rows(dice, count);
    return { text: `coverage ${text}`, value: mask => sum(list.filter(row => row.mask & mask).map(row => row.value)) };
  },
  set_cover(dice, count) {
    const { text, list } = rows(dice, count);
    const covered = list.reduce((all, row) => all | row.mask, 0);
    return { text: `set_cover ${text}`, value: mask => cheapestCover(list, mask & covered) };
  },
  symmetric(dice, count) {
    const [step, width] = [1 + dice.below(4), 1 + dice.below(3)];
    const steps = range(count).map(at => step * Math.ceil((at + 1) / width));
    return { text: `symmetric [${steps.join(', ')}]`, value: mask => steps[members(mask, count).length - 1] ?? 0 };
  },
  table(dice, count) {
    const named = Math.min(count, 4);
    const { value } = KINDS.set_cover(dice, named);
    const text = range(2 ** named)
      .slice(1)
      .map(mask => `${bundleText(mask, named)}: ${Number(value(mask).toFixed(2))}`);
    return { text: `table { ${text.join(', ')} }`, value: mask => value(mask % 2 ** named) };
  },
  sum(dice, count) {
    const parts = several(dice, () => plain(dice, count));
    return {
      text: `(${parts.map(part => part.text).join(' + ')})`,
      value: mask => sum(parts.map(part => part.value(mask))),
    };
  },
  max(dice, count) {
    const parts = several(dice, () => plain(dice, count));
    return {
      text: `max(${parts.map(part => part.text).join(', ')})`,
      value: mask => Math.max(...parts.map(part => part.value(mask))),
    };
  },
  scale: (dice, count, part = plain(dice, count)) => ({
    text: `(1.5 * ${part.text})`,
    value: mask => 1.5 * part.value(mask),
  }),
  cap: (dice, count, part = plain(dice, count)) => ({
    text: `min(${part.text}, 5)`,
    value: mask => Math.min(5, part.value(mask)),
  }),
  courses: (dice, count) =>
    bestOf(
      dice,
      disjointParts(dice, count, () => 'unit_demand'),
    ),
  best(dice, count) {
    if (dice.below(2) === 0)
      return bestOf(
        dice,
        disjointParts(dice, count, () => dice.pick(SUBADDITIVE.slice(0, 10))),
      );
    return bestOf(dice, [plain(dice, count), ...several(dice, () => plain(dice, count))]);
  },
  xor(dice, count) {
    const { text, list } = rows(dice, count);
    return {
      text: `xor ${text}`,
      value: mask => Math.max(0, ...list.filter(row => (row.mask & mask) === row.mask).map(row => row.value)),
    };
  },
};

export const ALL_KINDS = Object.keys(KINDS);
export const SUBADDITIVE = ALL_KINDS.filter(kind => kind !== 'xor');
export const SLOT_KINDS = [...ALL_KINDS.slice(0, 5), 'courses'];
export const XOS_KINDS = [...ALL_KINDS.slice(0, 7), 'courses'];

/** `buyers` holds, for each buyer, its types as `{ probability, table }`. Some buyers repeat the one before. */
export function randomMarket(seed, { items, buyers, types = 2, kinds = SUBADDITIVE }) {
  const dice = new Dice(seed);
  const drawn = [];
  while (drawn.length < buyers) {
    const odds = range(types).map(() => 1 + dice.below(4));
    const fresh = odds.map(odd => {
      const { text, value } = KINDS[dice.pick(kinds)](dice, items);
      return {
        text: `${odd}/${sum(odds)}: ${text}`,
        probability: odd / sum(odds),
        table: range(2 ** items).map(value),
      };
    });
    drawn.push(drawn.length > 0 && dice.below(4) === 0 ? drawn.at(-1) : fresh);
  }
  const lines = drawn.map((own, at) => `buyer b${at} = mixture { ${own.map(type => type.text).join(', ')} }`);
  const settings = kinds.includes('xor') ? ['settings { allow_complements: true }'] : [];
  return {
    text: [
      `items ${range(items)
        .map(item => `g${item}`)
        .join(', ')}`,
      ...lines,
      ...settings,
    ].join('\n'),
    items,
    buyers: drawn,
  };
}
