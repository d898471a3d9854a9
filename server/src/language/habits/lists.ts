// The entries between brackets, and the signs inside and between them.

import type { Body } from '../../../../grammar/src';
import { insertion } from '../lower/edits';
import { isSetting, SETTING_RULES } from '../lower/settings';
import { replacement, respelt, syntaxHabit } from './habit';
import { readBundle, readKey, readWildcard } from './keys';
import { readEllipsis, readRange } from './ranges';
import type { Run, Source } from './source';
import { readTerm } from './terms';
import { folded, SWITCH_WORDS } from './words';

const KEY_SIGNS = [':', '=', '->', '=>', '~', ':=', '<-', '→', '↦', '\\to', '\\mapsto'];

/** The entries of the list, whose semicolons are reported. */
export function readEntries(source: Source, open: number): Run[] {
  const entries = source.entries(open);
  for (const { to } of entries)
    if (source.is(to, ';')) source.habits.push(respelt(source.at(to), ',', "entries are separated by ',', not ';'"));

  return entries;
}

export function keySignIn(source: Source, entry: Run): number | undefined {
  const sign = source.find(
    entry,
    index => source.is(index, ...KEY_SIGNS) || (source.is(index, 'where', 'for') && index > entry.from),
  );
  return sign !== undefined && sign > entry.from && source.is(sign, ...KEY_SIGNS) ? sign : undefined;
}

function readPairs(source: Source, open: number, example: string, read: (key: Run, value: Run) => void): void {
  let followsWhere = false;
  const entries: Run[] = [];
  for (const entry of readEntries(source, open)) {
    const last = entries.at(-1);
    if (last && source.splitsNumber(last.to) && keySignIn(source, entry) === undefined) last.to = entry.to;
    else entries.push(entry);
  }
  for (const entry of entries) {
    const sign = keySignIn(source, entry);
    // After `where x ~ D,` it may be a second variable, for which the parser has its own advice.
    if (sign === undefined || (followsWhere && source.is(sign, '~'))) continue;
    followsWhere = source.find(entry, index => source.is(index, 'where')) !== undefined;
    if (!source.is(sign, ':')) {
      const edits = [replacement(source.withGap(sign), source.isTight(sign + 1) ? ': ' : ':')];
      const message = `write ':' before the value, not '${source.at(sign).text}', as in ${example}`;
      source.habits.push(syntaxHabit(source.at(sign), message, { title: "Change to ':'", edits }));
    }
    read({ from: entry.from, to: sign }, { from: sign + 1, to: entry.to });
  }
}

/** The keys for a vector of values: the items in order, or `*` for a lone value. */
export function keysFor(source: Source, open: number): string[] | undefined {
  const entries = source.entries(open);
  const isValue = (entry: Run): boolean =>
    keySignIn(source, entry) === undefined &&
    !source.is(entry.from, '*', '{') &&
    (!source.isName(entry.from) || source.names.hasValue(source.at(entry.from).text) || source.opens(entry.from + 1)) &&
    !source.items.has(source.at(entry.from).text) &&
    source.find(entry, index => source.is(index, 'for')) === undefined;
  if (entries.length === 0 || !entries.every(isValue)) return undefined;
  if (entries.length === 1)
    return entries[0].to === source.after(entries[0].from) || source.isName(entries[0].from) ? ['*'] : undefined;
  if (source.items.size > entries.length) return undefined;
  const groups = [...source.items.values()];
  const count = groups.reduce((total, members) => total + (members?.length ?? NaN), 0);
  return count === entries.length ? (groups.flat() as string[]) : undefined;
}

export function readWeights(source: Source, open: number): void {
  const keys = keysFor(source, open);
  if (!keys) {
    return readPairs(source, open, '{ a: 2 }', (key, value) => {
      readKey(source, key.from);
      readWildcard(source, key);
      readTerm(source, value);
    });
  }
  const entries = readEntries(source, open);
  const edits = entries.map((entry, at) => insertion(source.at(entry.from).start, `${keys[at]}: `));
  const assumes = keys[0] === '*' ? 'a lone value is for each item' : "the values are in the items' order";
  const message = "each value needs its item before it, as in { a: 2, b: 1 }, or '*' for every item";
  source.habits.push(syntaxHabit(source.span(entries[0]), message, { title: 'Name the items', edits, assumes }));
  for (const entry of entries) readTerm(source, entry);
}

export function readSetting(source: Source, key: Run, value: Run): void {
  const written = source.written(key);
  const name = Object.keys(SETTING_RULES).find(each => folded(each) === folded(written));
  if (!name || !isSetting(name)) return;
  if (written !== name && source.at(key.from).kind !== 'quoted') {
    const code = key.to === key.from + 1 ? 'unknown-name' : 'syntax';
    source.habits.push(respelt(source.span(key), name, `this setting is written '${name}'`, code));
  }
  const { words, takes } = SETTING_RULES[name];
  if (!words) return readTerm(source, value);
  if (value.to !== value.from + 1 || source.at(value.from).kind === 'quoted') return;
  const given = source.at(value.from).text;
  const word = words.find(each => each === (SWITCH_WORDS.get(folded(given)) ?? folded(given)));
  if (word && word !== given)
    source.habits.push(
      respelt(source.span(value), word, `${name} must be ${takes}, but this is '${given}'`, 'bad-parameter'),
    );
}

export function readSettings(source: Source, open: number): void {
  readPairs(source, open, '{ seed: 1 }', (key, value) => readSetting(source, key, value));
}

export function readChoices(source: Source, open: number): void {
  if (!readEllipsis(source, source.inside(open)))
    for (const entry of readEntries(source, open)) readRange(source, entry);
}

function readClauses(source: Source, open: number): void {
  for (const { from } of readEntries(source, open)) {
    if (!source.opens(from)) continue;
    const edits = source.rebracket(from, '{');
    const message = 'each clause goes in braces, as in xos [ { a: 2 }, { a: 1, b: 1 } ]';
    if (edits.length > 0) source.habits.push(syntaxHabit(source.at(from), message, { title: 'Use braces', edits }));
    readWeights(source, from);
  }
}

export function readTerms(source: Source, open: number): void {
  for (const entry of readEntries(source, open)) readTerm(source, entry);
}

export const BODY_READERS: Record<Body['shape'], (source: Source, open: number) => void> = {
  weights: readWeights,
  clauses: readClauses,
  rows: (source, open) =>
    readPairs(source, open, '{ {a, b}: 3 }', (key, value) => {
      readBundle(source, key);
      readTerm(source, value);
    }),
  chances: (source, open) =>
    readPairs(source, open, '{ 1/4: 8, 3/4: 2 }', (key, value) => [key, value].forEach(run => readTerm(source, run))),
  counts: readTerms,
  parts: readTerms,
  choices: readChoices,
};
