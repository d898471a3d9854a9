import assert from 'node:assert/strict';
import { analyze } from '../../src/language/analyze';
import { range } from '../../src/market/bundle';
import { cohortsOf } from '../../src/market/cohorts';
import { noteText } from '../../src/market/notes';
import { missableExcess, missableValue, rareEventNotes } from '../../src/market/rare-events';
import { marketOf } from '../support.js';

const U = 'uniform(0, 1)';
const rarely = (probability, value) => `mixture { ${probability}: ${value}, 1 - ${probability}: 0 }`;
const oneItem = (value, where = '') => `items a buyer x = additive { a: ${value} } ${where}`;
const joined = (count, write, between) => range(count).map(write).join(between);
/** Above 0 with probability 1/1000, and with mean 1. */
const THRESHOLD = `max(0, ${U} - 0.999) * 2e6`;
const PAIR = oneItem(`${U} + big * luck`, `where big ~ ${rarely(0.002, 1000)}, luck ~ ${rarely(0.002, 1000)}`);
/** The chance of the level that 10,000 samples pass only a few times. */
const CHANCE = (1.5 * Math.log(40)) / 1e4;

// An exact run is not checked for rare events, which saves a search.
const cohorts = text => cohortsOf(marketOf(`${text} settings { method: exact }`));

describe('the mean that a sample may miss', () => {
  for (const [cause, text, expected] of [
    ['two rare variables', PAIR, 4],
    ['four rare factors', oneItem(`${U} + ${joined(4, () => rarely(0.01, 100), ' * ')}`), 1],
    ['a rare rate', oneItem('exponential(mixture { 0.00001: 0.000001, 0.99999: 1 })'), 10],
    ['a divisor', oneItem('1 / uniform(1e-9, 1)'), Math.log(CHANCE / 1e-9) - 1],
    ['a threshold', oneItem(`${U} + max(0, ${U} - 0.99999) * 1e12`), 50],
    ['a threshold on a normal', oneItem('max(0, normal(100, 1) - 105) * 1e9'), 53.46],
    ['a threshold on a sum', oneItem(`max(0, ${U} + ${U} - 1.999) * 6e9`), 1],
    ['two thresholds behind a tail', oneItem(`exponential(1) + ${THRESHOLD} * ${THRESHOLD}`), 1],
    ['a Pareto tail', oneItem('pareto(1, 1.5)'), 2 * CHANCE ** (1 / 3)],
    ['nested mixtures', oneItem(rarely(0.01, rarely(0.01, rarely(0.01, 1e6)))), 1],
    ['a rare valuation', 'items g[1..50] buyer x = mixture { 1e-5: additive { *: 1e4 }, 1 - 1e-5: xos [{ *: 1 }] }', 5],
    [
      'a rare factor and rare items',
      `items g[1..3] buyer x = ${rarely(0.002, 500)} * additive { *: ${rarely(0.002, 500)} }`,
      3,
    ],
    [
      'one item among many',
      `items a, g[0..39] buyer x = unit_demand { a: ${rarely(1e-7, 1e8)}, ${joined(40, at => `g[${at}]: exponential(${at + 1})`, ', ')} }`,
      10,
    ],
    [
      'two buyers among many',
      `items a ${joined(40, at => `buyer b${at} = additive { a: lognormal(${at / 100}, 1.2) }`, ' ')}
       buyer x[1..2] = additive { a: ${rarely(1e-7, 1e8)} }`,
      20,
    ],
  ]) {
    it(`is found for ${cause}, with a note`, () => {
      const market = cohorts(text);
      const { mean, error, doubts } = missableExcess(market, 1e4, 0.95);
      assert.ok(Math.abs(mean - expected) <= error && error < 0.1 * expected, `${mean} ± ${error} for ${expected}`);
      assert.equal(doubts, undefined);
      assert.equal(missableValue(market, 1e4, 0.95), mean + error);
      assert.deepEqual(
        rareEventNotes(market, 1e4).map(note => note.buyer[0]),
        ['x'],
      );
    });
  }

  for (const text of [
    oneItem(U),
    oneItem('exponential(1)'),
    oneItem('lognormal(0, 1)'),
    oneItem(rarely(0.01, 100)),
    oneItem(`min(2, ${U} + ${rarely(1e-6, 1e6)})`),
    oneItem('1 / (0.001 + normal(10, 2))'),
    `items a, b buyer x = budget(3) { a: ${U}, b: pareto(1, 0.5) }`,
    `items a buyer x[1..100] = additive { a: ${rarely(1e-4, 1e4)} }`,
    `items a, b buyer x = set_cover { {a}: ${U} + ${rarely(1e-6, 1e6)}, {b}: 1, {a, b}: 2 }`,
  ]) {
    it(`is nothing for ${text}`, () => {
      assert.equal(missableValue(cohorts(text), 1e4, 0.95), 0);
      assert.deepEqual(rareEventNotes(cohorts(text), 1e4), []);
    });
  }

  it('is nothing for an outcome that is rare for each buyer but common among them all', () => {
    const buyers = joined(30, at => `buyer b${at} = additive { a: ${rarely(0.002, 100 + at / 100)} }`, ' ');
    assert.ok(missableValue(cohorts(`items a ${buyers}`), 1000, 0.95) < 0.01);
  });

  it('gets a note when it is small beside v(M) but not beside one item', () => {
    const text = `items a, g[1..200] buyer x = additive { a: ${rarely(1e-6, 2e5)}, g: ${U} }`;
    assert.equal(rareEventNotes(cohorts(text), 200).length, 1);
    assert.equal(rareEventNotes(cohorts('items g[1..200] buyer x = additive { g: lognormal(0, 1) }'), 200).length, 0);
  });

  it('is in doubt when the tail is still heavy where floating point ends', () => {
    const { doubts } = missableExcess(cohorts(oneItem('pareto(1, 1.05)')), 1e4, 0.95);
    assert.match(noteText(doubts[0]), /^rare-event: x .* no upper bound on Rev is claimed/);
  });
});

describe('the rare-event warning', () => {
  const warningsOf = text =>
    analyze(`${text} settings { method: sample }`).problems.map(({ at, message }) => [
      text.slice(at.start, at.end),
      message,
    ]);

  it('marks the draw to blame and not a capped one, with the probability that the file states', () => {
    const culprit = rarely(1e-6, 1e6);
    const [[place, message], ...others] = warningsOf(oneItem(`min(1, ${U} + ${rarely(1e-5, 1e9)}) + ${culprit}`));
    assert.deepEqual([place, others], [culprit, []]);
    assert.match(message, /worth about 1000000 has probability 0.000001:/);
  });

  it('says when the probability is an estimate', () => {
    assert.match(warningsOf(PAIR)[0][1], /worth about 1000000 has probability about 0.00000[34]/);
  });

  it('reaches the one rare buyer in a large file', () => {
    const others = joined(300, at => `buyer b${at} = additive { a: lognormal(${at}e-3, 1) }`, ' ');
    const places = warningsOf(`items a ${others} buyer x = additive { a: 1 / uniform(1e-9, 1) }`).map(([at]) => at);
    assert.deepEqual(places, ['uniform(1e-9, 1)']);
  });
});
