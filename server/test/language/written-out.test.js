// Random families, each beside the text that a patient user would have typed in its place.
import assert from 'node:assert/strict';
import { format } from '../../../grammar/src';
import { analyze } from '../../src/language/analyze';
import { expressionKey } from '../../src/market/meaning';
import { startRun } from '../../src/market/run';
import { randomStream } from '../../src/numerics/random';
import { computeRevenue } from '../../src/revenue';
import { marketOf } from '../support';
import { welfareOf } from '../welfare/support';

/** A part has its `text` in the family, and gives its written-out text for the values of the names in scope. */
const part = (text, at) => ({ text, at });
const fill = (strings, ...parts) =>
  part(String.raw({ raw: strings }, ...parts.map(({ text }) => text)), values =>
    String.raw({ raw: strings }, ...parts.map(({ at }) => at(values))),
  );

const TESTS = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
};

class Families {
  constructor(seed) {
    const random = randomStream(seed, 'families');
    this.oneOf = options => options[Math.floor(random() * options.length)];
  }

  /** From 1 to n, as every name in scope is. */
  whole(names) {
    const name = this.oneOf([...names, '1']);
    return this.oneOf([
      part(name, values => values[name] ?? 1),
      part(`(n + 1 - ${name})`, values => values.n + 1 - (values[name] ?? 1)),
    ]);
  }

  /** `make` builds the entry. With `some`, there is at least one. */
  list(names, make, { some = false, loops = 1 } = {}) {
    const clauses = [];
    let scope = names;
    for (let loop = 0; loop < loops; loop++) {
      // An index may hide another, or the let called k.
      const name = this.oneOf(['i', 'j', 'k', 'for', 'in']);
      const [from, to] = [some ? part('1', () => 1) : this.whole(scope), this.whole(scope)];
      const valuesOf = values =>
        Array.from({ length: to.at(values) - from.at(values) + 1 }, (_, at) => ({
          ...values,
          [name]: from.at(values) + at,
        }));
      clauses.push({ name, text: `for ${name} in ${from.text}..${to.text}`, valuesOf });
      scope = [...scope, name];
      if (some || this.oneOf([true, false])) continue;
      const [left, sign, right] = [this.whole(scope), this.oneOf(Object.keys(TESTS)), this.whole(scope)];
      const passes = values => (TESTS[sign](left.at(values), right.at(values)) ? [values] : []);
      clauses.push({ text: `if ${left.text} ${sign} ${right.text}`, valuesOf: passes });
    }
    const { name } = clauses[0];
    const entry = make(
      scope,
      part(name, values => values[name]),
    );
    return part([entry, ...clauses].map(({ text }) => text).join(' '), values =>
      clauses
        .reduce((all, { valuesOf }) => all.flatMap(valuesOf), [values])
        .map(entry.at)
        .join(', '),
    );
  }

  number(names, depth) {
    const inner = scope => this.number(scope, depth - 1);
    const plain = [() => this.whole(names), () => fill`${this.whole(names)} / ${this.whole(names)}`];
    const compound = [
      () => fill`sum(${this.list(names, scope => this.number(scope, 0), { loops: 2 })})`,
      () => fill`max(0.5, ${this.list(names, inner)})`,
      () => fill`uniform { 0, ${this.list(names, inner)} }`,
      () => fill`mixture { 1 / 4: 9, 3 / 4: ${inner(names)} }`,
      () => fill`(x + x where x ~ uniform { 1..${this.whole(names)} })`,
    ];
    return this.oneOf(depth > 0 ? [...plain, ...compound] : plain)();
  }

  valuation(names, depth) {
    const weights = scope =>
      fill`{ ${this.list(scope, (inner, index) => fill`g[${index}]: ${this.number(inner, depth)}`)} }`;
    const bundle = scope => fill`${this.list(scope, (_, index) => fill`g[${index}]`, { some: true })}`;
    const parts = () => this.list(names, scope => this.valuation(scope, depth - 1));
    const plain = [
      () => fill`additive ${weights(names)}`,
      () => fill`k_demand(${this.whole(names)}) ${weights(names)}`,
      () => fill`xos [ ${this.list(names, weights, { loops: 2 })} ]`,
      () => fill`coverage { ${this.list(names, scope => fill`{${bundle(scope)}}: ${this.number(scope, depth)}`)} }`,
      () => fill`symmetric(${bundle(names)}) [${this.list(names, (_, index) => fill`1 + ${index}`, { some: true })}]`,
    ];
    const compound = [
      () => fill`${this.whole(names)} * sum(${parts()})`,
      () => fill`best(${this.whole(names)}) [${parts()}]`,
      () => fill`uniform { sum(), ${parts()} }`,
    ];
    return this.oneOf(depth > 0 ? [...plain, ...compound] : plain)();
  }

  market(n) {
    const values = { n, k: 1 };
    const [indexed, last] = [this.valuation(['n', 'k', 'i'], 1), this.valuation(['n', 'k'], 1)];
    const prices = this.list(['n', 'k'], (scope, index) => fill`g[${index}]: ${this.number(scope, 0)}`);
    const rest = fill`buyer last = unit_demand { *: 1 } + ${last}\nprices own { *: 1, ${prices} }`;
    const members = Array.from(
      { length: n },
      (_, at) => `buyer "b[${at + 1}]" = ${indexed.at({ ...values, i: at + 1 })}`,
    );
    return {
      family: `let n = 9 in { 1..9 }\nlet k = 1\nitems g[1..n]\nbuyer b[i in 1..n] = ${indexed.text}\n${rest.text}`,
      written: `items g[1..${n}]\n${members.join('\n')}\n${rest.at(values)}`,
    };
  }
}

const meaningOf = ({ items, buyers, prices }) => ({
  items,
  prices,
  buyers: buyers.map(({ name, valuation, ...facts }) => [name, expressionKey(valuation), { ...facts, dependence: 0 }]),
});

describe('a family and its written-out form', () => {
  it('are one market, of which the checks say the same, before and after formatting', () => {
    for (let seed = 0; seed < Number(process.env.ROUNDS ?? 120); seed++) {
      const n = 1 + (seed % 4);
      const { family, written } = new Families(seed).market(n);
      const expected = meaningOf(marketOf(written));
      const { market, problems } = analyze(seed % 2 ? family : format(family), { set: { n } });
      assert.deepEqual(market ? meaningOf(market) : problems, expected, family);
    }
  });

  it('give the same figures, exact or sampled', async () => {
    const revenueOf = text => (market => computeRevenue(market, startRun(market)))(marketOf(text));
    for (let seed = 0; seed < Number(process.env.ROUNDS ?? 12); seed++) {
      const { family, written } = new Families(1000 + seed).market(2);
      const [text, options] = [family.replace('n = 9', 'n = 2'), seed % 3 ? {} : { method: 'sample', samples: 50 }];
      const figuresOf = source => welfareOf(source, options, ['log-log', 'own']);
      assert.deepEqual(await figuresOf(text), await figuresOf(written), family);
      if (seed % 6 === 1) assert.deepEqual(await revenueOf(text), await revenueOf(written), family);
    }
  });
});
