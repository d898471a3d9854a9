import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { format, tokenize } from '../../../grammar/src';
import { importFiles } from '../../src/import';
import { readColumn } from '../../src/import/column';
import { InputError } from '../../src/import/input-error';
import { analyze } from '../../src/language/analyze';
import { meaningKey } from '../../src/market/meaning';
import { applied } from '../check/support';

function marketsIn(folder) {
  const url = new URL(folder, import.meta.url);
  return readdirSync(url)
    .filter(name => name.endsWith('.auction'))
    .map(name => readFileSync(new URL(name, url), 'utf8'));
}

const FAMILY = `let n = 3 in { 1..4, 2^k for k in 3..4 }
let eps = 1% in (0.1%, 50%)
items g[1..n]
buyer b[i in 1..n] = symmetric(g[j] for j in 1..i) [k for k in 1..i] + additive { g[i]: x } where x ~ uniform(0, i)
buyer pair = xor { {g}: 1, {g[j]}: k for j in 1..n for k in j + 1..n if k != 2 }
buyer late = best(2) [unit_demand { g[j]: mixture { 1 / j: k for k in 1..j } / eps } for j in 1..n]
prices steps { g[j]: 2^-j for j in 1..n }
`;

const readFixedColumn = () => ({ values: Float64Array.of(1, 2.5, 4) });

function assertInside(text, { start, end }, what) {
  assert.ok(
    Number.isInteger(start) && Number.isInteger(end) && 0 <= start && start <= end && end <= text.length,
    `${what} spans ${start}..${end}`,
  );
}

function tryMarket(text) {
  for (const { startOffset, image } of tokenize(text))
    assert.ok(text.startsWith(image, startOffset), 'a token is not where it says');
  const { problems, market, tree, symbols } = analyze(text, { readColumn: readFixedColumn });
  assert.equal(
    market === null,
    problems.some(problem => problem.severity === 'error'),
  );
  for (const { at } of symbols) assertInside(text, at, 'a symbol');
  for (const { code, message, at, related = [], witness } of problems) {
    for (const span of [at, ...related.map(other => other.at)]) assertInside(text, span, code);
    assert.doesNotMatch(message, /\[object |\bundefined\w|\wundefined/);
    if (witness) assert.ok(witness.unionValue >= witness.leftValue + witness.rightValue, message);
  }
  for (const fix of problems.slice(0, 2).flatMap(problem => problem.fixes?.() ?? [])) {
    for (const { at } of fix.edits) assertInside(text, at, fix.title);
    analyze(applied(text, fix), { readColumn: readFixedColumn });
  }
  const formatted = format(text);
  assert.equal(formatted === undefined, tree.errors.length > 0, 'the formatter and the parser disagree');
  if (formatted === undefined) return;
  assert.equal(format(formatted), formatted, 'formatting twice differs from formatting once');
  if (market) assert.equal(meaningKey(analyze(formatted, { readColumn: readFixedColumn }).market), meaningKey(market));
}

/** Bad input may be refused, at a line that exists, but in no other way. */
function refusable(text, read) {
  try {
    read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    assert.ok(
      error.line === undefined || (error.line >= 1 && error.line <= text.split(/\r\n?|\n/).length),
      error.message,
    );
  }
}

function tryImport(text) {
  for (const options of [{}, { format: 'bids' }, { format: 'values', unitDemand: true }, { format: 'sats' }]) {
    refusable(text, () =>
      assert.ok(analyze(importFiles([{ name: 'file', bytes: Buffer.from(text) }], options).text).market),
    );
  }
  for (const column of [1, 2, 'bid']) refusable(text, () => assert.ok(readColumn(text, column).every(Number.isFinite)));
}

export const TARGETS = {
  markets: { attempt: tryMarket, samples: [...marketsIn('../../../samples/'), ...marketsIn('../cases/'), FAMILY] },
  imports: {
    attempt: tryImport,
    samples: [
      '% two dummies\ngoods 3\nbids 4\ndummy 2\n\n0\t4\t0\t3\t#\n1\t6.5\t1\t3\t4\t#\n2\t5\t2\t4\t#\n3\t7\t0\t1\t#\n',
      'goods 4\nbids 2\ndummy 0\n0\t1.5000\t0\t3#\n1\t2.0000\t1#\n',
      '[{"bidder": 0, "bids": [{"licenses": [0, 3], "value": "12.3400"},\n{"licenses": [], "value": "1"}]}]',
      '{"agent_capacities": {"x": 2},\n"item_capacities": {"a": 2, "b": 1, "c": 3},\n"valuations": {"x": {"a": 5, "b": 3, "c": 1}, "y": {"a": 1}}}',
      '[[1, 2.5],\n[3, 4]]',
      'Bidder,a,b,Bid\nx,1,0,"$1,250.50"\nx,1,1,2000\ny,0,1,7\n',
      'Spring round\n\nbuyer;bid;b;capacity\nx;1.250,5;3;1\ny;2;0,25;2\ncapacity;2;1\n',
      'buyer,item,value\nx,a,1\nx,b,2\ny,a,3\n',
      'bid\n1,5\n2\n30,25\n',
    ],
  },
};
