// Names where they are declared, and where they stand for items.

import { clipped, quoteString } from '../../../../grammar/src';
import { insertion } from '../lower/edits';
import { respelt, syntaxHabit } from './habit';
import { readRange } from './ranges';
import type { Run, Source } from './source';

const MOST_PARTS = 20;

/** The index after a name such as `lot-2`, `2.4GHz` or `1`, which needs quotes. Otherwise that after its one token. */
export function endOfName(source: Source, from: number): number {
  const isPart = (index: number): boolean => ['word', 'number'].includes(source.at(index).kind);
  let to = from + 1;
  while (isPart(from) && to < from + MOST_PARTS && source.isTight(to)) {
    if (isPart(to)) to++;
    else if (source.is(to, '-', '.') && isPart(to + 1) && source.isTight(to + 1)) to += 2;
    else break;
  }
  return to;
}

/** Returns the index after the name. */
export function readName(source: Source, from: number, isDeclared: boolean): number {
  const run = { from, to: endOfName(source, from) };
  const name = source.written(run);
  if (run.to === from + 1 && source.at(from).kind !== 'number') return run.to;
  if (isDeclared) source.hyphenated.add(name);
  else if (!source.hyphenated.has(name)) return run.to;
  const cause = /^[\d.]/.test(name) ? 'that starts with a digit' : `with '${/[-.]/.exec(name)?.[0] ?? '-'}' in it`;
  const message = `a name ${cause} needs double quotes: write ${clipped(quoteString(name))}`;
  source.habits.push(respelt(source.span(run), quoteString(name), message));
  return run.to;
}

/** Returns the index after the key. */
export function readKey(source: Source, from: number): number {
  const end = readName(source, from, false);
  if (!source.is(end, '[') || !source.opens(end)) return end;
  readRange(source, source.inside(end));
  return source.after(end);
}

const WILDCARDS = ['all', 'each', 'any', 'else', 'default', 'others', 'otherwise', '_'];

export function readWildcard(source: Source, key: Run): void {
  const word = source.at(key.from);
  if (key.to > key.from + 1 || !WILDCARDS.includes(word.text) || source.items.has(word.text)) return;
  if (source.items.size === 0 || source.items.has(`"${word.text}"`)) return;
  source.habits.push(
    respelt(word, '*', `unknown item '${word.text}': '*' stands for every item that is not named`, 'unknown-name'),
  );
}

/** The key of a row, which is a bundle. */
export function readBundle(source: Source, key: Run): void {
  const at = source.span(key);
  const advice = 'a bundle goes in braces, as in {a, b}: 3';
  if (key.to === key.from + 1 && source.is(key.from, '∅', '\\emptyset'))
    return void source.habits.push(respelt(at, '{}', 'the empty bundle is written {}'));
  if (source.at(key.from).kind !== 'sign' && readKey(source, key.from) === key.to)
    return void source.habits.push(
      syntaxHabit(at, advice, { edits: [insertion(at.start, '{'), insertion(at.end, '}')] }),
    );
  if (!source.opens(key.from) || source.after(key.from) !== key.to) return;
  const edits = source.rebracket(key.from, '{').map(edit => ({ ...edit, text: edit.text.trim() }));
  if (edits.length > 0) source.habits.push(syntaxHabit(at, advice, { edits }));
  for (const entry of source.entries(key.from)) readKey(source, entry.from);
}
