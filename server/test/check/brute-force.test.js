import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { analyze } from '../../src/language/analyze.ts';
import { maskToBundle } from '../../src/market/bundle.ts';
import { listTypes } from '../../src/market/outcomes.ts';
import { Program } from '../../src/numerics/program.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { loadSolver, solveLinear } from '../../src/solve/glpk.ts';
import { caseText, marketOf } from '../support';
import { applied, bundleOf, checked, range, sizeOfMask, tableText } from './support';

const ROUNDS = Number(process.env.ROUNDS ?? 300);
const ALLOW = 'settings { allow_complements: true }';
const CLASSES = ['additive', 'submodular', 'xos', 'subadditive', 'general'];

function writer(seed, itemCount) {
  const random = randomStream(seed, 'checks');
  const below = count => Math.floor(random() * count);
  const pick = options => options[below(options.length)]();
  const fixed = () => below(5);
  let draws = 0;
  const number = () =>
    random() < 0.15 && draws++ < 4 ? pick([() => `uniform { ${fixed()}, ${fixed()} }`, () => 'x']) : fixed();
  const someMask = () => 1 + below((1 << itemCount) - 1);
  const weights = () =>
    `{ ${range(itemCount)
      .filter(item => item === 0 || random() < 0.8)
      .map(item => `g[${item + 1}]: ${number()}`)} }`;
  const rows = count => `{ ${range(count).map(() => `${bundleOf(someMask())}: ${number()}`)} }`;
  const rising = size => 3 * size + below(3) + (random() < 0.1 && draws++ < 4 ? ' + uniform { 0, 1 }' : '');
  const explicit = () =>
    pick([
      () => {
        const base = below(5);
        return tableText(2 + below(itemCount - 1), mask => `${base} + ${rising(sizeOfMask(mask))}`);
      },
      () =>
        `xor { ${range(itemCount).map(item => `{g[${item + 1}]}: 2 + ${number()}`)}, ${rows(3).slice(1).replaceAll(': ', ': 2 + ')}`,
      () => {
        let value = 1 + below(3);
        return `symmetric [${range(1 + below(itemCount)).map(() => (value += below(4)))}]`;
      },
    ]);
  const leaf = () =>
    pick([
      explicit,
      explicit,
      explicit,
      explicit,
      explicit,
      ...['additive', 'unit_demand', 'k_demand(2)', 'budget(5)'].map(form => () => `${form} ${weights()}`),
      ...['xos', 'oxs'].map(form => () => `${form} [${weights()}, ${weights()}]`),
      ...['coverage', 'set_cover'].map(form => () => `${form} ${rows(5)}`),
    ]);
  const count = () => pick([() => 2, () => 2, () => 1 + below(3), () => 'x']);
  const disjointParts = () => [
    pick([() => tableText(2, mask => rising(sizeOfMask(mask))), () => `unit_demand { g[1..2]: ${number()} }`]),
    ...range(itemCount - 2).map(item => `additive { g[${item + 3}]: ${number()} }`),
  ];
  const valuation = depth =>
    depth === 0
      ? leaf()
      : pick([
          leaf,
          () => `(${valuation(depth - 1)} + ${valuation(depth - 1)})`,
          () => `max(${valuation(depth - 1)}, ${number()} * ${valuation(depth - 1)})`,
          () => `min(${valuation(depth - 1)}, 4 + 2 * ${number()})`,
          () => `uniform { ${valuation(depth - 1)}, ${valuation(depth - 1)} }`,
          () => `best(${count()}) [${valuation(depth - 1)}, ${leaf()}, ${leaf()}]`,
          () => `best(${count()}) [${disjointParts()}]`,
        ]);
  return { below, leaf: explicit, valuation: () => `${valuation(2)} where x ~ uniform { 1, 3 }` };
}

/** By glpk: each bundle's value is the least cost of covering it fractionally with its parts. */
function isXos(v, itemCount) {
  return range(v.length)
    .slice(1)
    .every(bundle => {
      const items = range(itemCount).filter(item => bundle & (1 << item));
      const parts = range(v.length).filter(part => part > 0 && (part & bundle) === part);
      const program = new Program();
      const shares = parts.map(part => program.variable({ objective: -v[part] }));
      for (const item of items)
        program.atLeast(
          shares.filter((_, at) => parts[at] & (1 << item)).map(share => [share, 1]),
          1,
        );
      return -solveLinear(program).objective >= v[bundle] - 1e-7;
    });
}

function classOf(v, itemCount) {
  const everyPair = holds => range(v.length).every(s => range(v.length).every(t => holds(s, t)));
  if (!everyPair((s, t) => v[s | t] <= v[s] + v[t])) return 'general';
  if (everyPair((s, t) => v[s | t] + v[s & t] === v[s] + v[t])) return 'additive';
  if (everyPair((s, t) => v[s | t] + v[s & t] <= v[s] + v[t])) return 'submodular';
  return isXos(v, itemCount) ? 'xos' : 'subadditive';
}

function tablesOf(expression, itemCount) {
  return listTypes(expression, 10_000).map(({ valuation }) =>
    range(1 << itemCount).map(mask => valuation.value(maskToBundle(mask, range(itemCount)))),
  );
}

const maskOf = names => names.reduce((mask, name) => mask | (1 << (Number(name.slice(2, -1)) - 1)), 0);

describe('the checks against brute force', () => {
  before(loadSolver);

  it('give the known classes', () => {
    const expected = JSON.parse(readFileSync(new URL('../cases/expected.json', import.meta.url), 'utf8'));
    for (const [name, { classes }] of Object.entries(expected)) {
      assert.deepEqual(
        Object.fromEntries(marketOf(caseText(name)).buyers.map(buyer => [buyer.name, buyer.class])),
        classes,
        name,
      );
    }
  });

  it('agree on verdicts, witnesses and classes of random valuations', () => {
    const seen = new Set();
    for (let seed = 0; seed < ROUNDS; seed++) {
      const itemCount = 3 + (seed % 2);
      const text = writer(seed, itemCount).valuation();
      const { market, problems, subadditive, class: found } = checked(text, `g[1..${itemCount}]`, ALLOW);
      assert.ok(market, `${text}: ${problems[0]?.message}`);
      const tables = tablesOf(market.buyers[0].valuation, itemCount);
      const expected = CLASSES[Math.max(...tables.map(v => CLASSES.indexOf(classOf(v, itemCount))))];
      assert.deepEqual([subadditive, found], [expected === 'general' ? 'refuted' : 'proved', expected], text);
      for (const { witness } of problems.filter(problem => problem.witness)) {
        const [s, t] = [maskOf(witness.left), maskOf(witness.right)];
        const shows = v => v[s] === witness.leftValue && v[t] === witness.rightValue && v[s | t] === witness.unionValue;
        assert.ok(tables.some(shows) && witness.unionValue > witness.leftValue + witness.rightValue, text);
      }
      seen.add(expected);
      // Too many types to list: the same verdict must come from the formulas, and a class that still holds.
      const spread = checked(`uniform(1, 2) * (${text})`, `g[1..${itemCount}]`, ALLOW);
      assert.equal(spread.subadditive, subadditive, text);
      assert.ok(CLASSES.indexOf(spread.class) >= CLASSES.indexOf(expected), text);
    }
    assert.equal(seen.size, CLASSES.length);
  });

  it('agree on an xor whether its bids are tabulated or split one by one', () => {
    const seen = new Set();
    for (let seed = 0; seed < ROUNDS; seed++) {
      const { below } = writer(seed, 7);
      const bids = range(7).map(item => [1 << item, 3 + below(3)]);
      for (let bid = 0; bid < 9; bid++)
        bids.push((mask => [mask, 3 + below(2 + sizeOfMask(mask))])((1 + below(127)) & (1 + below(127)) || 127));
      const v = range(128).map(mask =>
        Math.max(0, ...bids.filter(([bid]) => (bid & mask) === bid).map(([, value]) => value)),
      );
      const expected = range(128).every(s => range(128).every(t => v[s | t] <= v[s] + v[t])) ? 'proved' : 'refuted';
      const rows = bids.map(([mask, value]) => `${bundleOf(mask)}: ${value}`);
      assert.equal(checked(`xor { ${rows} }`, 'g[1..7]').subadditive, expected);
      assert.equal(checked(`xor { ${rows}, {g[8..40]}: 0 }`, 'g[1..40]').subadditive, expected);
      seen.add(expected);
    }
    assert.equal(seen.size, 2);
  });

  it('agree on XOS for six items', () => {
    const seen = new Set();
    for (let seed = 0; seed < ROUNDS / 10; seed++) {
      const { below } = writer(seed, 6);
      const cover = `set_cover { ${range(4).map(() => `${bundleOf(1 + below(63))}: ${2 + below(3)}`)} }`;
      const { market, class: found } = checked(
        `max(${cover}, additive { ${range(6).map(item => `g[${item + 1}]: ${below(3)}`)} })`,
        'g[1..6]',
      );
      assert.equal(found, classOf(tablesOf(market.buyers[0].valuation, 6)[0], 6), cover);
      seen.add(found);
    }
    assert.ok(seen.has('xos') && seen.has('subadditive'));
  });

  it('agree on whether a formula of finite draws can be negative or undefined', () => {
    const seen = new Set();
    for (let seed = 0; seed < 3 * ROUNDS; seed++) {
      const { below } = writer(seed, 1);
      const formula = depth => {
        if (depth === 0)
          return [['x', x => x], ['y', (x, y) => y], ['x', x => x], ...[1, 2, 4].map(c => [c, () => c])][below(6)];
        const [[a, f], [b, g]] = [formula(below(depth)), formula(depth - 1)];
        const [text, apply] = [
          [`(${a} + ${b})`, (p, q) => p + q],
          [`(${a} - ${b})`, (p, q) => p - q],
          [`(${a} * ${b})`, (p, q) => p * q],
          [`max(${a}, ${b})`, Math.max],
          [`min(${a}, ${b})`, Math.min],
          [`(${b}^2 + ${a})`, (p, q) => q * q + p],
        ][below(6)];
        return [text, (x, y) => apply(f(x, y), g(x, y))];
      };
      const [[top, f], [bottom, g]] = [formula(3), seed % 3 === 0 ? formula(2) : [1, () => 1]];
      const values = [-2, -1, 0, 1, 2, 3].flatMap(x => [0.5, 1, 4].map(y => f(x, y) / g(x, y)));
      const isFaulty = values.some(value => value < 0 || !Number.isFinite(value));
      const text = `additive { a: ${top} / ${bottom} } where x ~ uniform { -2..3 }, y ~ uniform { 0.5, 1, 4 }`;
      assert.deepEqual(
        checked(text).codes.filter(code => code !== 'unused'),
        isFaulty ? ['negative-value'] : [],
        text,
      );
      seen.add(isFaulty);
    }
    assert.equal(seen.size, 2);
  });

  it('offer only fixes that leave the fault gone', () => {
    let offered = 0;
    for (let seed = 0; seed < ROUNDS; seed++) {
      const { below, leaf } = writer(seed, 4);
      const entry = () => [below(9), below(9), `uniform(${below(5)}, ${5 + below(4)})`][below(2 + (seed % 4 === 0))];
      const writers = [() => tableText(3, entry), leaf, () => `symmetric [${range(4).map(entry)}]`];
      const valuation = writers[seed % 3]().replaceAll(/\bx\b/g, '1');
      const { text, problems } = checked(valuation, 'g[1..4]');
      for (const fix of problems
        .flatMap(problem => problem.fixes())
        .filter(({ title }) => !title.startsWith('Allow'))) {
        const left = analyze(applied(text, fix)).problems.map(problem => problem.code);
        assert.deepEqual(
          left.filter(code => fix.title.startsWith('Lower') || code !== 'not-subadditive'),
          [],
          applied(text, fix),
        );
        offered++;
      }
    }
    assert.ok(offered > ROUNDS / 2);
  });
});
