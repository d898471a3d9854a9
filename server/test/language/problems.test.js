import assert from 'node:assert/strict';
import { analyze } from '../../src/language/analyze';
import { CASE_NAMES, caseText } from '../support';

const around = source => `items a, b, band[1..3]\n${source}\nbuyer last = additive { a: 1 }`;
const found = (text, options) =>
  analyze(text, options).problems.map(({ code, at }) => [code, text.slice(at.start, at.end)]);
const weight = source => `buyer x = additive { a: ${source} }`;
const V = 'additive { a: 1 }';

/** By code: the statements, and the text that their one diagnostic points at. */
const MISTAKES = {
  'unknown-name': [
    ['buyer x = additive { bnad: 1 }', 'bnad'],
    ['buyer x = additive { band[4]: 1 }', 'band[4]'],
    ['buyer x = additive { a[1]: 1 }', 'a[1]'],
    ['buyer x = additive { c: 1 } items c', 'c'],
    [`let low = 1 ${weight('lwo')}`, 'lwo'],
    [`${weight('late')} let late = 1`, 'late'],
    [`let low = low + 1 ${weight('low')}`, 'low'],
    ['let low = 1 buyer x = addittive { a: low }', 'addittive'],
    [weight('(y where y ~ 1) + y'), 'y'],
    ['settings { sed: 1 }', 'sed'],
    ['items nroth buyer x = additive { north: 1 } buyer y = xor { {north}: 1 }', 'north'],
    [`${weight('late + late')} let late = 1`, 'late'],
  ],
  duplicate: [
    ['items a', 'a'],
    ['items "band[2]"', '"band[2]"'],
    ['items café, cafe\u0301', 'cafe\u0301'],
    [`buyer x[1..2] = ${V} buyer x = ${V}`, 'x'],
    [`let n = 1 let n = ${V} buyer x = n`, 'n'],
    ['buyer x = additive { a: 1, a: 2 }', 'a'],
    ['buyer x = additive { *: 1, *: 2 }', '*'],
    ['buyer x = additive { band[1..2]: 1, band[2..3]: 2 }', 'band[2..3]'],
    ['buyer x = xor { {band, band[2]}: 1 }', 'band[2]'],
    ['buyer x = table { {a}: 1, {a}: 1, {a, b}: 2 }', '{a}'],
    [weight('(y where y ~ 1, y ~ 2)'), 'y'],
    ['prices p { *: 1 } prices p { *: 2 }', 'p'],
    ['prices "log-log" { *: 1 }', '"log-log"'],
    ['settings { seed: 1 } settings { seed: 2 }', 'seed'],
  ],
  type: [
    ['let v = uniform(0, 1) buyer x = v buyer y = v', 'v'],
    ['buyer x = uniform(0, 1)', 'uniform(0, 1)'],
    [weight(V), V],
    [`buyer x = ${V} + 1`, '1'],
    [`buyer x = max(${V}, 1)`, '1'],
    [`buyer x = uniform { ${V}, 1 }`, '1'],
    ...['-', '*', '/'].map(sign => [`buyer x = additive { b: 1 } ${sign} ${V}`, V]),
    [`buyer x = min(additive { b: 1 }, ${V})`, V],
    ['prices p { *: uniform { 1, 2 } }', 'uniform { 1, 2 }'],
    ['items g[1..uniform { 2 }] buyer x = additive { g[2]: 1 } prices p { a: 1 }', 'uniform { 2 }'],
  ],
  'negative-value': [
    ['buyer x = additive { *: 1 - 2 }', '1 - 2'],
    [weight('1/0'), '1/0'],
    [weight('sqrt(-1)'), 'sqrt(-1)'],
    [weight('1e999'), '1e999'],
    [weight('0^-1'), '0^-1'],
    [`buyer x = -2 * ${V}`, `-2 * ${V}`],
    [`buyer x = min(${V}, -2)`, '-2'],
    ['buyer x = table { {a}: -1 }', '-1'],
    ['prices p { *: -1 }', '-1'],
  ],
  'bad-parameter': [
    [weight('uniform(3, 1)'), 'uniform(3, 1)'],
    [weight('exponential(0)'), '0'],
    [weight('normal(1, -1)'), '-1'],
    [`let n = 1 ${weight('beta(n)')}`, '(n)'],
    [weight('uniform {}'), 'uniform {}'],
    [weight('uniform { 1..2.5 }'), '2.5'],
    [weight('mixture { -1: 1, 2: 1 }'), '-1'],
    [weight('empirical("f", 0)'), '0'],
    ['items g[3..1]', '3..1'],
    ['buyer x = k_demand(1.5) { a: 1 }', '1.5'],
    ['buyer x = budget(-1) { a: 1 }', '-1'],
    ['settings { method: fast }', 'fast'],
    ['settings { epsilon: 1 }', '1'],
  ],
  'probability-sum': [
    [weight('mixture { 0.33: 1, 0.33: 2, 0.33: 3 }'), 'mixture'],
    [weight('mixture {}'), 'mixture'],
  ],
  'incomplete-table': [
    ['buyer x = table { {a}: 1, {b}: 1 }', 'table'],
    ['prices p { a: 1 }', 'p'],
  ],
  'not-normalized': [
    ['buyer x = table { {}: 1, {a}: 1 }', '{}: 1'],
    ['buyer x = xor { {}: 1 }', '{}: 1'],
  ],
  'data-file': [[weight('empirical("absent.csv", 1)'), '"absent.csv"']],
  unused: [
    ['let spare = 1', 'spare'],
    [`buyer x = ${V} where y ~ beta(1, 1)`, 'y'],
    ['buyer x = symmetric(a, b) [0, 0, 7]', '7'],
  ],
  syntax: [
    [`let low = (1 ${weight('low')}`, '('],
    ['let low = 1 buyer x = additive { a low }', 'low'],
    ['items c d buyer x = additive { c: 1, d: 1 }', 'd'],
    ['items c[, d buyer x = additive { c[1]: 1, d: 1 } prices p { a: 1 }', ','],
    [`low = 1\n${weight('low')}`, 'low'],
  ],
};

describe('diagnostics of names, types and constants', () => {
  for (const [code, mistakes] of Object.entries(MISTAKES)) {
    for (const [source, place] of mistakes) {
      it(`${code}, once: ${source}`, () => assert.deepEqual(found(around(source)), [[code, place]]));
    }
  }

  it('finds nothing wrong with the worked cases', () => {
    for (const name of CASE_NAMES) assert.deepEqual(found(caseText(name)), [], name);
  });

  it('reports a name that is at fault once, with its other uses', () => {
    const { problems } = analyze(around('let w = -1 buyer x = additive { a: w, b: w } buyer y = xor { {a}: w }'));
    assert.deepEqual(
      problems.map(({ code, related }) => [code, related.length]),
      [['negative-value', 2]],
    );
    const [fix] = analyze(around('buyer x = xor { {bnad}: 0, {a, bnad}: 0 }')).problems[0].fixes();
    assert.deepEqual(
      fix.edits.map(edit => edit.text),
      ['band', 'band'],
    );
  });

  it('does not take thousands or decimals in a list for entries', () => {
    const codes = list => found(around(weight(`uniform { ${list} }`))).map(([code]) => code);
    for (const list of ['800, 1,500', '1,250.5, 2,500', '1,5, 2,25']) assert.deepEqual(codes(list), ['syntax'], list);
    for (const list of ['1,2,3', '1,500', '1,2, 3', '1,2,3,\n4,5,6', '100,200,300,\n400,500,600']) {
      assert.deepEqual(codes(list), [], list);
    }
  });

  it('checks the statements after a mistake', () => {
    const text = around(`let x = (\nbuyer y = nothing\nbuyer z = table { {a}: 1, {b}: 1, {a, b}: 3 }`);
    assert.deepEqual(
      found(text).map(([code]) => code),
      ['syntax', 'unknown-name', 'not-subadditive'],
    );
  });

  it('needs items and a buyer', () => {
    for (const text of [
      '',
      '# nothing',
      'items a',
      'buyer x = additive { *: 1 }',
      'buyer x = additive { a: 1, b[2]: 1 }',
    ]) {
      assert.deepEqual(
        found(text).map(([code]) => code),
        ['empty-market'],
        text,
      );
    }
  });

  it("passes on a data file's fault, however the reader gives it", () => {
    const readers = [
      () => ({ error: 'no such column' }),
      () => ({ values: new Float64Array() }),
      () => assert.fail('disk'),
    ];
    for (const readColumn of readers)
      assert.deepEqual(found(around(weight('empirical("f", 1)')), { readColumn }), [['data-file', '"f"']]);
  });
});

describe('limits', () => {
  const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
  const chain = (count, link) =>
    `let x0 = uniform { 1, 2 }\n${repeat(count, n => `let x${n + 1} = ${link(`x${n}`)}`)}\n${weight(`x${count}`)}`;
  const past = [
    ['32 MB', () => `#${'é'.repeat(17 * 2 ** 20)}`],
    ['3,000,000 tokens', () => `let x = ${'1+'.repeat(1_500_000)}1`],
    ['200 levels', () => `let x = ${'('.repeat(201)}1${')'.repeat(201)}`],
    ['200 levels', () => `let x = ${'-'.repeat(5000)}1`],
    ['200 levels', () => `let x = ${'2^'.repeat(5000)}1`],
    ['200 levels', () => `let x = 1 ${'where y ~ 1 '.repeat(5000)}`],
    ['1,000 characters', () => `items ${'n'.repeat(1001)}`],
    ['4,096', () => 'items g[1..4092]'],
    ['4,096', () => 'items g[1..1e15]'],
    ['10,000', () => `buyer x[1..10000] = ${V}`],
    ['16', () => 'items g[1..17] buyer x = table { {g}: 1 }'],
    ['1,000,000', () => weight('uniform { 0..1e6 }')],
    ['10,000,000 nodes', () => chain(60, name => `${name} + ${name}`)],
    ['1,000 levels', () => chain(2000, name => `${name} + 1`)],
  ];
  for (const [limit, source] of past) {
    it(`names the limit of ${limit} @slow`, () => {
      const { problems } = analyze(around(source()));
      assert.deepEqual(
        problems.map(problem => problem.code),
        ['limit'],
      );
      assert.ok(problems[0].message.includes(`the limit is ${limit}`), problems[0].message);
    });
  }

  it('stops after a thousand errors', () => {
    for (const source of [
      repeat(1500, () => 'let 1'),
      repeat(1500, n => `buyer x${n} = y${n}`),
      `let x = uniform { ${'1 '.repeat(1500)} }`,
    ]) {
      const { problems } = analyze(around(source));
      assert.deepEqual([problems.length, problems.at(-1).code], [1001, 'limit']);
    }
  });

  it('accepts what is just within them', () => {
    const sources = [
      'items g[1..4091]',
      `buyer x[1..9999] = ${V}`,
      weight(`${'('.repeat(199)}1${')'.repeat(199)}`),
      weight(`${'mixture { 1: 1 + 1 * '.repeat(199)}1${'}'.repeat(199)}`),
      `buyer x = ${repeat(20_000, n => `${n ? '+' : ''} ${V}`)}`,
    ];
    for (const source of sources) assert.deepEqual(found(around(source)), [], source.slice(0, 40));
  });
});
