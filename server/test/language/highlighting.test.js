import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { BUILTINS, opensWithSquareBracket } from '../../../grammar/src/builtins.ts';
import { RESERVED } from '../../../grammar/src/names.ts';
import { GLOSSARY, SETTINGS } from '../../src/ide/glossary.ts';

const { repository } = JSON.parse(
  readFileSync(new URL('../../../grammar/auction.tmLanguage.json', import.meta.url), 'utf8'),
);

const SCOPES = { valuation: 'support.type.valuation.auction', distribution: 'support.function.distribution.auction' };

/** The scope of the first rule for terms that matches at the start of `text`. */
const scopeOf = text => repository.term.patterns.find(({ match }) => new RegExp(match, 'uy').test(text)).name;
const wordsIn = patterns =>
  new Set(patterns.flatMap(({ match }) => match.replace(/\\./g, ' ').match(/[a-z_][a-z_\d]*/g)));
const named = (rule, prefix) => repository[rule].patterns.filter(({ name }) => name?.startsWith(prefix));

describe('the TextMate grammar', () => {
  it('lists the built-in names, the keywords and the settings, and no others', () => {
    assert.deepEqual(wordsIn(named('term', 'support.')), new Set(BUILTINS.keys()));
    assert.deepEqual(wordsIn(named('declaration', 'keyword.')), RESERVED);
    assert.deepEqual(wordsIn(named('settings', 'support.')), new Set(Object.keys(SETTINGS)));
  });

  for (const [name, { parentheses, body }] of BUILTINS)
    it(`colours ${name} before its bracket, and not as an item's name`, () => {
      const bracket = parentheses ? '(' : opensWithSquareBracket(body) ? ' [' : ' {';
      const { makes } = GLOSSARY[name][0];
      const expected = name === 'mixture' ? SCOPES.distribution : (SCOPES[makes] ?? 'support.function.auction');
      assert.equal(scopeOf(name + bracket), expected);
      assert.equal(scopeOf(`${name}: 1`), 'variable.other.auction');
    });
});
