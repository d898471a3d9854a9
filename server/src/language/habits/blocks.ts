// The `prices` and `settings` statements, with a sign before their braces or with no braces.

import { insertion } from '../lower/edits';
import { isSetting } from '../lower/settings';
import { replacement, syntaxHabit } from './habit';
import { readName } from './keys';
import { readSetting, readSettings, readWeights } from './lists';
import type { Run, Source } from './source';
import { readTerm } from './terms';
import { DEFINES, EXAMPLES, STATEMENT_WORDS } from './words';

/** `seed = 3`, to be put in braces with `lead` before them. Returns whether the run is such a setting. */
export function readLoneSetting(source: Source, run: Run, lead: string): boolean {
  const { from, to } = run;
  if (!isSetting(source.at(from).text) || !source.is(from + 1, ...DEFINES) || to !== from + 3) return false;
  const at = source.span(run);
  const edits = [insertion(at.start, `${lead}{ `), insertion(at.end, ' }'), replacement(source.withGap(from + 1), ':')];
  const message = `a setting goes in a block, as in ${EXAMPLES.settings}`;
  source.habits.push(syntaxHabit(at, message, { title: "Put it in a 'settings' block", edits }));
  readSetting(source, { from, to: from + 1 }, { from: from + 2, to });
  return true;
}

/** Whether `price a = 3` starts here, where `a` is an item. */
function pricesOneItem(source: Source, word: number): boolean {
  const isPrice = STATEMENT_WORDS.get(source.at(word).text.toLowerCase()) === 'prices';
  return (
    isPrice &&
    source.items.has(source.at(word + 1).text) &&
    source.is(word + 2, ...DEFINES) &&
    !source.is(word + 3, '{', '[')
  );
}

/** Statements that price one item each become one block. `next` is where the next statement starts. */
export function readItemPrice(source: Source, run: Run, next: number): boolean {
  const { from, to } = run;
  if (!pricesOneItem(source, from) || to <= from + 3) return false;
  const at = source.span(run);
  const lead = source.continuesPrices ? ' ' : `prices ${source.freshName('posted')} {`;
  source.continuesPrices = pricesOneItem(source, next);
  const edits = [
    replacement(source.at(from), lead),
    replacement(source.withGap(from + 2), ':'),
    insertion(at.end, source.continuesPrices ? ',' : ' }'),
  ];
  const message = 'the prices of all items go in one block with a name, as in prices flat { a: 2, b: 1 }';
  source.habits.push(syntaxHabit(source.at(from), message, { title: 'Put the prices in one block', edits }));
  readTerm(source, { from: from + 3, to });
  return true;
}

/** From the token after the statement's word. */
export function readBlock(source: Source, run: Run, keyword: 'prices' | 'settings'): void {
  const { from, to } = run;
  if (keyword === 'settings' && readLoneSetting(source, run, '')) return;
  const hasName = keyword === 'prices' && source.at(from).kind !== 'sign';
  const sign = hasName ? readName(source, from, true) : from;
  const open = sign + Number(source.is(sign, ...DEFINES));
  const isFlat = keyword === 'prices' && open > sign && source.at(open).kind === 'number' && to === open + 1;
  if (open >= to || (!source.opens(open) && !isFlat)) return;
  const name = keyword === 'prices' && !hasName && source.freshName('posted');
  const edits = isFlat
    ? [insertion(source.at(open).start, '{ *: '), insertion(source.at(open).end, ' }')]
    : source.rebracket(open, '{');
  if (open > sign) edits.push(replacement(source.withGap(sign), source.isTight(open) ? ' ' : ''));
  if (name) edits.push(insertion(source.at(from - 1).end, ` ${name}`));
  if (edits.length > 0) {
    const form = keyword === 'prices' ? 'a name and then braces' : 'braces';
    const title = name ? `Call the prices '${name}'` : `Write it as in ${EXAMPLES[keyword]}`;
    const message = `'${keyword}' takes ${form}, with no sign between, as in ${EXAMPLES[keyword]}`;
    const assumes = isFlat ? 'every item has this price' : undefined;
    source.habits.push(syntaxHabit(source.at(sign), message, { title, edits, assumes }));
  }
  if (!isFlat) (keyword === 'prices' ? readWeights : readSettings)(source, open);
}
