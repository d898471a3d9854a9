import assert from 'node:assert/strict';
import { codeActions, diagnostics } from '../../src/ide/diagnostics';
import { offsetOf } from '../../src/ide/positions';
import { columnReader } from '../../src/import/column';
import { analyze } from '../../src/language/analyze';
import { findHabits } from '../../src/language/habits';
import { meaningKey } from '../../src/market/meaning';
import { applied } from '../check/support';
import { mutants } from '../fuzz/cases';
import { TARGETS } from '../fuzz/targets';
import { HABITS, readColumn } from './habit-cases';

const check = text => analyze(text, { readColumn });
const weight = number => `items a\nbuyer x = additive { a: ${number} }`;
const found = text => check(text).problems.map(({ code, at }) => [code, text.slice(at.start, at.end)]);

/** For each error, what the editor offers with the cursor on it: titles, and the texts that they leave. */
function offers(text) {
  const analysis = check(text);
  const spanOf = ({ start, end }) => ({ start: offsetOf(analysis, start), end: offsetOf(analysis, end) });
  const errors = diagnostics(analysis, 'm').filter(({ severity }) => severity === 1);
  return errors.map(({ range }) =>
    codeActions(analysis, 'm', { start: range.start, end: range.start }).map(({ title, edit }) => ({
      title,
      text: applied(text, { edits: edit.changes.m.map(each => ({ at: spanOf(each.range), text: each.newText })) }),
    })),
  );
}

function meaningOf(text) {
  const { market, problems } = check(text);
  assert.ok(market, `${problems[0]?.message} in\n${text}`);
  return meaningKey(market);
}

describe('what people write by habit', () => {
  for (const [kind, cases] of Object.entries(HABITS)) {
    it(`the first quick fix of each error gives the market that was meant: ${kind}`, () => {
      for (const { text, proper } of cases) {
        const errors = offers(text);
        assert.ok(errors.length > 0, `no error in\n${text}`);
        for (const [first] of errors) {
          assert.ok(first, `an error has no fix in\n${text}`);
          assert.equal(meaningOf(first.text), meaningOf(proper), first.text);
        }
      }
    });
  }

  it('reports each habit once, and nothing that follows from it', () => {
    assert.deepEqual(found("-- the buyer's items\ngoods a\nn <- 2\nbidder x = unit-demand { a: U{1,...,n} }"), [
      ['syntax', '--'],
      ['syntax', 'goods'],
      ['syntax', 'n <-'],
      ['syntax', 'bidder'],
      ['unknown-name', 'unit-demand'],
      ['unknown-name', 'U{1,...,n}'],
    ]);
  });

  it('reports the other mistakes in their places, with their fixes', () => {
    const text = 'goods north, b\nbidder x = unit-demand { b: U[0,1], nroth: 1 }';
    assert.deepEqual(found(text).at(-1), ['unknown-name', 'nroth']);
    assert.equal(offers(text).at(-1)[0].text, text.replace('nroth', 'north'));
  });

  it('can mend one place alone', () => {
    const text = 'items a\nbidder x = unit-demand { a: 1 }';
    const fixes = offers(text)[0].slice(0, 2);
    assert.deepEqual(fixes, [
      { title: "Change to 'buyer', and mend 1 other place", text: 'items a\nbuyer x = unit_demand { a: 1 }' },
      { title: "Change to 'buyer', here only", text: 'items a\nbuyer x = unit-demand { a: 1 }' },
    ]);
  });

  const DOUBTFUL = [
    ['N(10, 4)', /the variance/, 'normal(10, 2)', /the standard deviation/, 'normal(10, 4)'],
    ['Exp(2)', /the rate/, 'exponential(2)', /the mean/, 'exponential(0.5)'],
    ['Gamma(3, 2)', /the rate/, 'gamma(3, 2)', /the scale/, 'gamma(3, 0.5)'],
    ['U{1, 6}', /two outcomes/, 'uniform { 1, 6 }', /every integer/, 'uniform { 1..6 }'],
    ['1,500', /thousands/, '1500', /decimal point/, '1.5'],
    ['5 % chance\n', /no percent sign/, '5', /a percent sign/, '5%'],
    ['5% chance\n', /a percent sign/, '5%', /no percent sign/, '5'],
  ];
  for (const [written, ...meanings] of DOUBTFUL) {
    it(`offers both meanings of ${written.trim()}, and names them`, () => {
      const [fixes] = offers(weight(written));
      assert.equal(fixes.length, 2);
      fixes.forEach(({ title, text }, rank) => {
        assert.match(title, meanings[2 * rank]);
        assert.equal(meaningOf(text), meaningOf(weight(meanings[2 * rank + 1])));
      });
    });
  }

  it('names what it assumes elsewhere in the file', () => {
    assert.match(offers(`-- note\n${weight('N(10, 4)')}`)[0][0].title, /assuming .* the variance/);
  });

  it('offers no fix where the user must supply something', () => {
    const valuations = {
      'budget-additive { a: n }': /budget\(10\) .* a number in the parentheses/,
      'gross-substitutes { a: n }': /unknown .* 'gross-substitutes'$/,
      'additive { a: n } + unit-demand': /needs its brackets/,
      'additive { a: randint(1,6,n) }': /unknown .* 'randint'$/,
      'single-minded(n)': /xor \{/,
      'additive { a: lot[n] }': /unknown .* 'lot'$/,
    };
    for (const [valuation, message] of Object.entries(valuations)) {
      const text = `items a let n = 1 buyer x = ${valuation}`;
      assert.deepEqual(offers(text), [[]], valuation);
      assert.equal(check(text).problems.length, 1, valuation);
      assert.match(check(text).problems[0].message, message);
    }
  });

  it('gives an unfinished statement one diagnostic', () => {
    for (const source of [
      'items g[1..3',
      'items g,',
      'buyer',
      'buyer y = additive { a: uniform(0,1',
      'prices: a = 1, b = 2',
    ])
      assert.equal(found(`${weight(1)}\n${source}`).length, 1, source);
  });

  it('says why a Windows path was not found', () => {
    const messageFor = path => analyze(weight(`empirical("${path}", 1)`), { readColumn }).problems[0].message;
    assert.match(messageFor(String.raw`\\server\share\x.csv`), /one backslash.*"\/\/server\/share\/x.csv"/);
    assert.doesNotMatch(messageFor(String.raw`\\\\server\\share\\y.csv`), /one backslash/);
    const { error } = columnReader('.')(String.raw`C:\new\absent.csv`, 1);
    assert.match(error, process.platform === 'win32' ? /no such file/ : /only Windows has drive letters/);
  });

  it('finds none in what is valid, which a fix for another statement would otherwise change', () => {
    const lookalikes = [
      'let unit = 3 let demand = 1 let log = 9 items a buyer x = additive { a: unit-demand + unit--demand -- 2 }',
      'let log = 9 items a buyer x = additive { a: log-uniform(0, 1) + 10 % + 5 % * 2 + 1\n-- log }',
      'items bidder,\ngood, U[1..2], N\nbuyer agent = symmetric(*) [1] + xor { {U[1]}: 2 } + additive { U[1..2]: 1 }',
      'let p = 10 % in (1 %, 20%) items "a -- b", "it\'s", "5\\"" buyer x = additive { *: sum(p * 5% for i in 1..2) }',
      'let n = 1 items a buyer x = additive { a: uniform(j for j in 1..2) + n--\nn }',
      'let p = 10% let q = 5 % buyer x = additive { *: p + q + uniform {-1, 1} + 1 } items a # (* U[0,1] *)',
    ];
    for (const text of lookalikes) meaningOf(text);
    const { samples } = TARGETS.markets;
    const valid = [...samples, ...mutants(samples, 2, 300)].filter(text => check(text).market);
    for (const text of [...lookalikes, ...valid]) assert.deepEqual(findHabits(text), [], text);
  });

  it('survives mutated habits @slow', () => {
    const texts = Object.values(HABITS).flatMap(cases => cases.map(({ text }) => text));
    for (const text of mutants(texts, 1, 3000)) assert.doesNotThrow(() => TARGETS.markets.attempt(text), text);
  });

  it('takes linear time on long runs of one habit @slow', () => {
    const pieces = [
      '(* ',
      '-- ',
      '% ',
      '; ',
      "'",
      '"\\',
      'a-',
      '1,',
      'U[0,1] ',
      'x = 1\n',
      '2n ',
      'for i in ',
      '1:',
      'a ',
    ];
    const heads = ['items ', 'let n = ', 'buyer x = additive { ', 'buyer x = uniform { '];
    for (const text of pieces.flatMap(piece => heads.map(head => `${head}${piece.repeat(40_000 / piece.length)} }`))) {
      const start = performance.now();
      check(text).problems[0].fixes?.();
      assert.ok(performance.now() - start < 10_000, text.slice(0, 40));
    }
  });
});
