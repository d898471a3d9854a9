import assert from 'node:assert/strict';
import { meaningKey } from '../../src/market/meaning';
import { listTypes } from '../../src/market/outcomes';
import { explainWitness } from '../../src/present/editor/explain-witness';
import { MARKDOWN, PLAIN } from '../../src/present/editor/markup';
import { buyerTitle } from '../../src/present/editor/titles';
import { marketOf } from '../support';
import { randomMarket, range, SUBADDITIVE, sum } from '../welfare/random-markets.js';
import { checked } from './support';

const NARROWER = { additive: undefined, submodular: 'additive', xos: 'submodular', subadditive: 'xos' };

/** Whether a table bears a witness out. Items are named g0, g1, ... */
function bearsOut(table, witness) {
  const maskOf = names => sum(names.map(name => 1 << Number(name.slice(1))));
  const agrees = (mask, value) => Math.abs(table[mask] - value) <= 1e-12 * table.at(-1);
  if (witness.not === 'xos') {
    const { bundle, value, cover, coverValue } = witness;
    const held = item => sum(cover.filter(part => part.bundle.includes(item)).map(part => part.weight));
    const total = sum(cover.map(part => part.weight * table[maskOf(part.bundle)]));
    return (
      [witness, ...cover].every(part => agrees(maskOf(part.bundle), part.value)) &&
      bundle.every(item => held(item) >= 1 - 1e-12) &&
      Math.abs(total - coverValue) <= 1e-12 * value &&
      total < value - 1e-9
    );
  }
  const { not, item, smaller, larger } = witness;
  const [bit, inner, outer] = [[item], smaller.bundle, larger.bundle].map(maskOf);
  const rise = table[outer | bit] - table[outer] - (table[inner | bit] - table[inner]);
  const isTrue = ({ value, valueWithItem, marginal }, mask) =>
    agrees(mask, value) && agrees(mask | bit, valueWithItem) && agrees(mask | bit, value + marginal);
  return (
    (inner & ~outer) === 0 &&
    (outer & bit) === 0 &&
    isTrue(smaller, inner) &&
    isTrue(larger, outer) &&
    (not === 'submodular' ? rise : -rise) > 1e-9
  );
}

describe('witnesses of a class', () => {
  it('are given for every class but additive, and hold for the type that they name', () => {
    const seen = new Set();
    for (const seed of range(150)) {
      const kinds = seed % 3 === 0 ? ['set_cover', 'symmetric'] : SUBADDITIVE;
      const drawn = randomMarket(seed, { items: 3 + (seed % 6), buyers: 1, types: 1 + ((seed >> 2) % 3), kinds });
      const [buyer] = marketOf(drawn.text).buyers;
      const witness = buyer.classWitness;
      assert.equal(witness?.not, NARROWER[buyer.class], drawn.text);
      if (!witness) continue;
      seen.add(witness.not);
      // Equal types are merged, and the first of them keeps its place.
      const types = [...new Map(drawn.buyers[0].map(type => [type.text.replace(/^.*?: /, ''), type])).values()];
      const listed = listTypes(buyer.valuation, 10);
      const candidates = listed.length === types.length ? [types[witness.type.index - 1]] : types;
      assert.ok(
        candidates.some(({ table }) => bearsOut(table, witness)),
        drawn.text,
      );
      assert.ok(Math.abs(listed[witness.type.index - 1].probability - witness.type.probability) < 1e-11);
    }
    assert.equal(seen.size, 3);
  });

  it('is a cover in fractions, with the type that it is for', () => {
    const facts = checked('mixture { 3/4: additive { *: 1 }, 1/4: symmetric [3, 3, 3, 5] }');
    assert.equal(
      explainWitness(facts, 3, PLAIN),
      'Not XOS: in type 2 of 2 (chance 25%), {a, b, c, d} is worth 5, but these parts cover each of its items with a ' +
        'total weight of 1 or more, and their weighted values add up to only 4.\n\n' +
        ['a, b, c', 'a, b, d', 'a, c, d', 'b, c, d'].map(part => `{${part}}: weight 1/3, value 3`).join('\n'),
    );
  });

  it('shows a narrow inequality at any number of digits, without the noise of subtraction', () => {
    const narrow = checked('symmetric [1, 1.1, 1.2000000001]', 'a, b, c');
    assert.match(buyerTitle(narrow, 1), /^XOS, not submodular/);
    assert.match(
      explainWitness(narrow, 1, PLAIN),
      /^Not submodular: a adds 0\.1 to \{c\}, but 0\.1000000001 to \{b, c\}\./,
    );
    assert.match(
      explainWitness(checked('symmetric [2e-9, 2e-9, 3.00000001e-9]', 'a, b, c'), 1, PLAIN),
      /3\.00000001e-9.*only 3e-9/,
    );
  });

  it('is absent, with the claim, where XOS was not tested', () => {
    const facts = checked('symmetric [1, 1, 2]', 'g[1..9]');
    assert.deepEqual([facts.classWitness, buyerTitle(facts, 1)], [undefined, 'subadditive · 1 type']);
  });

  it('follows a renaming of the items, keeps their names as text, and is no part of a key', () => {
    checked('unit_demand { *: 1 }', 'a, b');
    const { market, ...facts } = checked('unit_demand { *: 1 }', '"[x](y)", "<b>|"');
    assert.equal(facts.classWitness.item, '[x](y)');
    assert.doesNotMatch(explainWitness(facts, 3, MARKDOWN), /\[x\]\(y\)|<b>/);
    const bare = market.buyers.map(buyer => ({ ...buyer, classWitness: undefined }));
    assert.equal(meaningKey({ ...market, buyers: bare }), meaningKey(market));
  });
});
