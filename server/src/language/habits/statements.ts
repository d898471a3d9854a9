// The word that starts a statement, the sign after its name, and what ends it.

import { clipped, type Keyword } from '../../../../grammar/src';
import { insertion } from '../lower/edits';
import { readBlock, readItemPrice, readLoneSetting } from './blocks';
import { isValuation, readBareValue, readBuyer, readRoster, readSeveralBuyers } from './buyers';
import { callAt } from './calls';
import { between, replacement, respelt, syntaxHabit } from './habit';
import { readItems } from './items';
import { readName } from './keys';
import type { Run, Source } from './source';
import { findStarts, type Start } from './starts';
import { readTerm } from './terms';
import { DEFINES, EXAMPLES } from './words';

/** A valuation that nothing else names can only be meant as a buyer. */
function addKeyword(source: Source, run: Run): Keyword {
  const name = source.at(run.from);
  const isBuyer = source.occursOnce(run.from) || source.is(run.from + 1, '[');
  const keyword = isBuyer && (isValuation(source, run) || source.is(run.from + 2, '{')) ? 'buyer' : 'let';
  const at =
    source.is(run.from + 1, ...DEFINES) && !source.is(run.from + 1, '=')
      ? between(name, source.at(run.from + 1))
      : name;
  const message = `a definition starts with '${keyword}': write ${keyword} ${clipped(name.text)} = ...`;
  const correction = { title: `Add '${keyword}'`, edits: [insertion(name.start, `${keyword} `)] };
  source.habits.push(syntaxHabit(at, message, correction));
  return keyword;
}

/** Returns the index after the sign, if there is one. */
function readEquals(source: Source, index: number, keyword: Keyword): number {
  const sign = source.at(index);
  if (sign.text === '=') return index + 1;
  const example = `as in ${EXAMPLES[keyword]}`;
  if (source.is(index, ...DEFINES, '==', '->', '=>', 'is', 'has')) {
    const edits = [replacement(source.withGap(index), source.isTight(index + 1) ? ' = ' : ' =')];
    const isDraw = keyword === 'let' && sign.text === '~';
    const caveat = isDraw ? ". Each use of the name is then drawn separately: to share one draw, use 'where'" : '';
    const assumes = isDraw ? 'each use of a let name is a separate draw' : undefined;
    const message = `write '=' after the name, not '${sign.text}', ${example}${caveat}`;
    source.habits.push(syntaxHabit(sign, message, { title: "Change to '='", edits, assumes }));
    return index + 1;
  }
  if (
    !sign.startsLine &&
    (callAt(source, index) || sign.text === '{' || (keyword === 'let' && sign.kind === 'number'))
  ) {
    const edits = [insertion(sign.start, '= ')];
    source.habits.push(syntaxHabit(sign, `expected '=' after the name, ${example}`, { title: "Add '='", edits }));
  }
  return index;
}

function readProse(source: Source, { from }: Run): void {
  const at = source.span({ from, to: source.endOfLine(from) });
  const correction = { title: "Add '#'", edits: [insertion(at.start, '# ')], assumes: 'a line of words is a comment' };
  source.habits.push(syntaxHabit(at, "this line is no statement: if it is a comment, start it with '#'", correction));
}

function readDefinition(source: Source, { from, to }: Run, keyword: Keyword): void {
  const index = keyword === 'buyer' ? readBuyer(source, from) : readName(source, from, true);
  const value = { from: readEquals(source, index, keyword), to };
  if ((keyword !== 'buyer' && !source.is(value.from, '{')) || !readBareValue(source, value)) readTerm(source, value);
}

/** Reports a ';', '.' or ',' that ends the run, and returns the run without it. */
function withoutTerminator(source: Source, { from, to }: Run): Run {
  if (to - from < 2 || !source.is(to - 1, ';', '.', ',')) return { from, to };
  const sign = source.at(to - 1);
  const correction = { title: `Remove '${sign.text}'`, edits: [replacement(source.withGap(to - 1), '')] };
  if (source.isTight(to)) correction.edits[0].text = ' ';
  source.habits.push(syntaxHabit(sign, `statements need no '${sign.text}' after them`, correction));
  return { from, to: to - 1 };
}

function readStatement(source: Source, whole: Run, start: Exclude<Start, 'prose'>): void {
  const run = withoutTerminator(source, whole);
  const word = source.at(run.from);
  if (start === 'missing' && source.occursOnce(run.from) && readLoneSetting(source, run, 'settings ')) return;
  if (
    readItemPrice(source, run, whole.to) ||
    (start === 'buyer' && (readSeveralBuyers(source, run) || readRoster(source, run)))
  )
    return;
  if (
    word.text === 'set' &&
    source.occursOnce(run.from + 1) &&
    readLoneSetting(source, { from: run.from + 1, to: run.to }, '')
  )
    return void source.habits.push(respelt(word, 'settings', "'set' does not start a statement: write 'settings'"));
  const keyword = start === 'missing' ? addKeyword(source, run) : start;
  if (start !== 'missing' && word.text !== keyword) {
    const message = `'${clipped(word.text)}' does not start a statement: write '${keyword}', as in ${EXAMPLES[keyword]}`;
    source.habits.push(respelt(between(word), keyword, message));
  }
  const rest = { from: run.from + Number(start !== 'missing'), to: run.to };
  if (keyword === 'items') readItems(source, rest);
  else if (keyword === 'buyer' || keyword === 'let') readDefinition(source, rest, keyword);
  else readBlock(source, rest, keyword);
}

export function readStatements(source: Source): void {
  const starts = findStarts(source);
  starts.forEach(([from, start], at) => {
    const run = { from, to: starts[at + 1]?.[0] ?? source.tokens.length };
    if (start === 'prose') readProse(source, run);
    else readStatement(source, run, start);
  });
}
