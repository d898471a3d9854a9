import assert from 'node:assert/strict';
import { analyze } from '../../src/language/analyze';
import { readRange } from '../../src/language/lower/fragments';
import { cohortsOf } from '../../src/market/cohorts';
import { spellValue } from '../../src/market/family';
import { applied, source } from '../check/support';
import { marketOf } from '../support';

const around = text => `let n = 3\nitems a, g[1..n]\n${text}\nbuyer last = additive { a: n }`;
const weight = number => `buyer x = additive { a: ${number} }`;
const valueOf = number => marketOf(around(weight(number))).buyers[0].valuation.operands[0];

describe('families', () => {
  const VALUES = {
    'sum(1 / i for i in 1..n)': 11 / 6,
    'sum(i * j for i in 1..n for j in i + 1..n)': 11,
    'sum(1 for i in -2..2 if i / 10 + 0.2 == 0.3)': 1,
    'sum(1 for i in 1..9 if sqrt(i)^2 == i)': 9,
    'sum(n for n in 1..n + 1)': 10,
    'sum(sum(i for i in 1..i) for i in 1..n)': 10,
    'sum(x where x ~ 2 * i for i in 1..n)': 12,
    'sum(1 / (n - 3) for i in 1..0) + sum()': 0,
    'max(1, 2^i for i in 1..n, 5)': 8,
  };
  for (const [text, value] of Object.entries(VALUES))
    it(`${text} is ${value}`, () => assert.equal(valueOf(text), value));

  it('takes an empty sum as a number or as a valuation', () => {
    const none = 'sum(additive { g[j]: 1 } for j in 1..0)';
    for (const valuation of [
      none,
      `2 * ${none}`,
      `min(${none}, 1)`,
      `max(${none}, sum())`,
      `uniform { ${none} }`,
      `v * y where v ~ ${none}, y ~ beta(1, 1)`,
    ])
      assert.equal(marketOf(around(`buyer x = ${valuation}`)).buyers[0].types, 1, valuation);
    assert.equal(analyze(around('buyer x = sum() + 0')).problems[0].code, 'type');
  });

  it('counts buyers who come out alike as identical', () => {
    const text = 'items a buyer b[i in 1..6] = additive { a: x * x } where x ~ uniform(0, min(i, 2))';
    assert.deepEqual(
      cohortsOf(marketOf(text)).map(({ members }) => members),
      [[0], [1, 2, 3, 4, 5]],
    );
  });

  it('leaves the words of a family free as names', () => {
    const text = `items for, in, if[1..2], sum, best let for = 1 let in = 2 let if = 3 let sum = 4 let best = 5
      buyer for = additive { for: for, in: in, if[1]: if, if[for + 1]: sum, sum: best } + xor { {for, in}: 0, {best}: 0 }
      prices in { *: in }`;
    assert.deepEqual(marketOf(text).buyers[0].valuation.operands[0].operands, [1, 2, 3, 4, 5]);
  });

  // The statement; the code, place and message of its one diagnostic.
  const MISTAKES = [
    [
      'buyer x = additive { g[j + 1]: 1 for j in 1..9 }',
      'unknown-name',
      'g[j + 1]',
      /^for j = 3: there is no item g\[4\]/,
    ],
    [
      'buyer x[i in 1..5] = additive { g[j]: 4 - i * j for j in 1..n }',
      'negative-value',
      '4 - i * j',
      /^for i = 2, j = 3: /,
    ],
    ['buyer x[i in 1..5] = additive { a: uniform(3 - i, 9) }', 'negative-value', 'uniform(3 - i, 9)', /^for i = 4: /],
    [
      'buyer x[i in 1..5] = table { {a}: 1, {g[1]}: 1, {a, g[1]}: i }',
      'not-subadditive',
      '{a, g[1]}: i',
      /^for i = 3: /,
    ],
    ['buyer x = symmetric [k^2 for k in 1..n]', 'not-subadditive', 'k^2', /^for k = 2: /],
    ['buyer x[i in 1..5] = additive { a: pareto(1, 9 / i^2) }', 'infinite-mean', 'pareto(1, 9 / i^2)', /^for i = 3: /],
    [
      'buyer x = additive { g[min(j, 2)]: 1 for j in 1..n }',
      'duplicate',
      'g[min(j, 2)]',
      /^for j = 3: 'g\[2\]' is given twice/,
    ],
    ['buyer x = additive { a: 1 for j in 1..1000000 }', 'duplicate', 'a', /^for j = 2: /],
    ['buyer x = xor { {a for j in 1..n}: 1 }', 'duplicate', 'a', /^for j = 2: /],
    ['buyer x = table { {a}: j for j in 1..n }', 'duplicate', '{a}', /^for j = 2: /],
    [
      'buyer x = xor { {g[k] for k in 2..j}: 1 for j in 1..n }',
      'not-normalized',
      '{g[k] for k in 2..j}: 1',
      /^for j = 1: /,
    ],
    ['buyer x = additive { g[j]: typo for j in 1..0 }', 'unknown-name', 'typo', /^unknown name/],
    [weight('sum(j for j in 1..n) + j'), 'unknown-name', 'j', /unknown name/],
    [weight('sum(1 for j in 1..n / 2)'), 'bad-parameter', 'n / 2', /whole number/],
    [weight('sum(1 for j in 1..n if uniform(0, j) < 1)'), 'type', 'uniform(0, j)', /^for j = 1: .* constant/],
    [weight('max(j for j in 1..0)'), 'bad-parameter', '(j for j in 1..0)', /at least 1/],
    [weight('sum(x where x ~ 1, y where y ~ j, 1 for j in 1..2)'), 'unknown-name', 'j', /unknown/],
    [
      'buyer x = best(1) [additive { a: 1 }, j for j in 1..n]',
      'type',
      'j',
      /^for j = 1: best chooses among valuations/,
    ],
    ['buyer x[i in 2..1] = additive { a: i }', 'bad-parameter', '2..1', /empty/],
    [weight('sum(1 for j in 1..n if j = 2)'), 'syntax', '=', /==/],
    [weight('sum(1 for j in 1..n if 1 < j < 3)'), 'syntax', '<', /another 'if'/],
    [weight('sum(1 for j in { 1, 2 })'), 'syntax', '{', /a range/],
    [weight('sum(y for j in 1..n where y ~ 1)'), 'syntax', 'where', /before the 'for'/],
    [weight('1 if n > 2'), 'syntax', 'if', /after a 'for'/],
    ['buyer x = additive { a: j } for j in 1..n', 'syntax', 'for', /inside brackets/],
    ['items h[i in 1..n]', 'syntax', 'i', /no index/],
    [`let p = 1 in 1..2 ${weight('p')}`, 'syntax', '1', /\{ 2..12 \}/],
    [`let p = 1 in (2, 1) ${weight('p')}`, 'bad-parameter', '(2, 1)', /upwards/],
    [`let p = 1 in (1, 2, 3) ${weight('p')}`, 'bad-parameter', '(1, 2, 3)', /two ends/],
    [`let p = 1 in {} ${weight('p')}`, 'bad-parameter', '{}', /at least one/],
    [`let p = beta(1, 1) in (0, 1) ${weight('p')}`, 'type', 'beta(1, 1)', /constant/],
    [`let p = 1 in { 1..1e9 } ${weight('p')}`, 'limit', '1..1e9', /1,000,000,000 integers/],
    [weight('sum(1 for j in 1..1e9)'), 'limit', '1..1e9', /1,000,000,000 integers/],
    [weight('sum(1 for i in 1..1e6 for j in 1..1e6)'), 'limit', 'for i in 1..1e6 for j in 1..1e6', /nodes/],
    [
      weight('sum(1 for i in 1..1e6 for j in 1..i if j < 0)'),
      'limit',
      'for i in 1..1e6 for j in 1..i if j < 0',
      /nodes/,
    ],
    [weight('sum(sum(i for i in 1..j) for j in 1..1e5)'), 'limit', 'for j in 1..1e5', /nodes/],
    ['buyer x[i in 1..9000] = xos [ { *: i + j } for j in 1..9000 ]', 'limit', 'i in 1..9000', /nodes/],
  ];
  for (const [statement, code, place, message] of MISTAKES) {
    it(`reports ${code} once in ${statement}`, () => {
      const text = around(statement);
      const problems = analyze(text).problems.filter(({ severity }) => severity === 'error');
      assert.deepEqual(
        problems.map(problem => [problem.code, source(text, problem.at)]),
        [[code, place]],
      );
      assert.match(problems[0].message, message);
    });
  }

  it('reports a chain of variables that is too long to follow', () => {
    const chain = Array.from({ length: 20_000 }, (_, at) => `, y${at + 1} ~ y${at} + 1`).join('');
    const text = around(`${weight('y20000')} where y0 ~ uniform { 1, 2 }${chain}`);
    assert.deepEqual(
      analyze(text).problems.map(({ code, at }) => [code, source(text, at)]),
      [['limit', 'x']],
    );
  });

  it('counts a name as used even where its range is empty', () => {
    assert.deepEqual(analyze(around(`let y = 1 ${weight('sum(y for j in 1..0)')}`)).problems, []);
  });

  // The statement, and what each fix but the one that allows complements leaves in the file.
  const FIXES = [
    ['buyer x[i in 1..5] = table { {a}: 1, {g[1]}: 1, {a, g[1]}: i }', []],
    ['buyer x[i in 1..5] = table { {a}: i, {g[1]}: 1, {a, g[1]}: 5 }', []],
    ['buyer x[i in 1..5] = table { {a}: i, {g[1]}: 1 }', []],
    ['buyer x = symmetric [k^2 for k in 1..n]', []],
    ['buyer x = xor { {g[j]}: 1 for j in 1..n, {g[j], g[j + 1]}: 1 + j for j in 1..2 }', []],
    [weight('mixture { 1/2: j for j in 1..n }'), []],
    ['buyer x = additive { h[1..j]: 1 for j in 1..1 }', []],
    ['buyer x = xor { {g[j]}: 1 for j in 1..n, {g}: 9 }', ['{g}: 2 }']],
    ['buyer x = table { {g[j]}: j for j in 1..2 }', ['for j in 1..2, {g[1], g[2]}: 3 }']],
    ['buyer x = table { {g[j]}: y * j for j in 1..2 } where y ~ uniform(1, 2)', []],
    ['buyer x[i in 1..5] = i * table { {a}: 1, {g[1]}: 1, {a, g[1]}: 3 }', ['{a, g[1]}: 2 }']],
    [weight('mixture { 1/4: j for j in 1..n, 1/2: 0 }'), ['0.25: 0 }']],
    [`let low = 1 ${weight('sum(lwo for j in 1..n)')}`, ['sum(low for', 'let lwo = 1']],
  ];
  for (const [statement, expected] of FIXES) {
    it(`offers ${expected.length} sound fixes for ${statement}`, () => {
      const text = around(statement);
      const [problem] = analyze(text).problems;
      const mended = (problem.fixes?.() ?? [])
        .filter(({ title }) => !title.startsWith('Allow'))
        .map(fix => applied(text, fix));
      assert.equal(mended.length, expected.length);
      mended.forEach((result, at) => assert.ok(result.includes(expected[at]) && marketOf(result), result));
    });
  }
});

describe('parameters', () => {
  const TEXT = `let n = 2 in { 9, 2..4, 3 } let p = 1/2 in (1/3, 1) let q = 1 - p let d = beta(1, 1)
    items g[1..n] buyer x = additive { *: mixture { p: d, q: 0 } }`;

  it('have a value and a range, whose fractions stay exact', () => {
    const [n, p] = analyze(TEXT).parameters;
    assert.deepEqual([n.value, [...n.range.values], source(TEXT, p.valueAt)], [2, [2, 3, 4, 9], '1/2']);
    assert.deepEqual(
      [p.range.low, p.range.high].map(end => spellValue(p.range, end)),
      ['1/3', '1'],
    );
  });

  it('are replaced, as any constant is, before anything uses them', () => {
    const { items, buyers } = marketOf(TEXT, { set: { n: 3, p: '1/3', q: '2/3' } });
    assert.equal(items.length, 3);
    assert.deepEqual(
      buyers[0].valuation.operands.map(({ probabilities }) => probabilities[0]),
      [1 / 3, 1 / 3, 1 / 3],
    );
  });

  const REFUSED = [
    [{ d: 1 }, 'type', 'd', /is random/],
    [{ nn: 1 }, 'unknown-name', 'n', /Did you mean 'n'/],
    [{ g: 1 }, 'unknown-name', 'g', /no let of that name/],
    [{ p: 'half' }, 'bad-parameter', 'p', /'half' is not a number/],
    [{ p: '1 buyer y = 2' }, 'bad-parameter', 'p', /not a number/],
    [{ p: NaN }, 'bad-parameter', 'p', /not a number/],
  ];
  for (const [set, code, place, message] of REFUSED) {
    it(`refuse ${Object.entries(set)[0].join('=')}`, () => {
      const { problems } = analyze(TEXT, { set });
      assert.deepEqual(
        problems.map(problem => [problem.code, source(TEXT, problem.at), problem.inCall]),
        [[code, place, true]],
      );
      assert.match(problems[0].message, message);
    });
  }

  it('read a range from a caller as from a file', () => {
    assert.deepEqual([...readRange('0.2,0.1,2..3').values], [0.1, 0.2, 2, 3]);
    assert.equal(readRange('(1%,1)').low, 0.01);
    for (const text of ['', '3..2', '1..1e9', '(1,0)', 'n', '1} let y = {2'])
      assert.equal(typeof readRange(text), 'string', text);
  });
});
