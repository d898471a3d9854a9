// The `items` statement, written as a set, a list or a count.

import { LIMITS } from '../../../../grammar/src';
import { replacement, respelt, syntaxHabit } from './habit';
import { readName } from './keys';
import { readDeclaredRange } from './ranges';
import type { Run, Source } from './source';

/** `g1, ..., g5` and `g1..g5`, which are a group here. */
const NUMBERED = /^([\p{L}_]+)(\d{1,4})(?:\s*,\s*\1\d+)*[\s,]*(?:\.{2,3}|…|\\[lc]?dots)[\s,]*\1(\d{1,4})$/u;

/** `3`, `1:m` and `1, ..., m`. */
const COUNT = /^(1[\s,]*(?:2[\s,]*)?(?:\.{2,3}|…|:)[\s,]*)?([1-9]\d*|\p{L}[\p{L}\p{N}_]*)$/u;

function numbersFrom(first: number, last: number): number[] {
  return Array.from({ length: Math.min(last - first + 1, LIMITS.items) }, (_, index) => first + index);
}

function membersOf(source: Source, name: string, open: number): string[] | undefined {
  const [, first = '1', last] = /^(?:(\d+)[\s.:…–-]+)?(\d+)$/.exec(source.written(source.inside(open))) ?? [];
  if (last === undefined || source.items.size > 100) return undefined;
  return numbersFrom(Number(first), Number(last)).map(number => `${name}[${number}]`);
}

function readDeclarations(source: Source, { from, to }: Run): void {
  for (let index = from; index < to;) {
    if (source.is(index, ';')) source.habits.push(respelt(source.at(index), ',', "items are separated by ','"));
    if (source.is(index, '(', '[', '{') && !source.opens(index)) return;
    if (source.at(index).kind === 'sign') {
      index = source.after(index);
      continue;
    }
    const end = readName(source, index, true);
    const name = source.written({ from: index, to: end });
    const isGroup = source.is(end, '[') && source.opens(end);
    if (isGroup) readDeclaredRange(source, end);
    const isBare = end === index + 1 && source.isName(index) && /^[^'‘`]/.test(name);
    source.items.set(name, isGroup ? membersOf(source, name, end) : isBare ? [name] : undefined);
    index = isGroup ? source.after(end) : end;
  }
}

/** A count, or names that run from one number to another. Returns whether the list is either. */
function readAbbreviation(source: Source, list: Run, hasSign: boolean): boolean {
  const written = source.written(list);
  const [, stem, first, last] = (written.length < 200 && NUMBERED.exec(written)) || [];
  if (stem !== undefined && Number(first) < Number(last)) {
    const names = numbersFrom(Number(first), Number(last)).map(number => stem + number);
    const message = `list every item, or declare a group, as in ${stem}[${first}..${last}]`;
    source.habits.push(respelt(source.span(list), names.join(', '), message));
    for (const name of names) source.items.set(name, [name]);
    return true;
  }
  const [, start, count] = (written.length < 200 && COUNT.exec(written)) || [];
  if (count === undefined || !(/^\d/.test(count) || ((start || hasSign) && source.names.hasValue(count)))) return false;
  const message = `items have names: for ${count} of them, declare a group, as in item[1..${count}]`;
  source.habits.push(respelt(source.span(list), `item[1..${count}]`, message));
  source.items.set(
    'item',
    /^\d/.test(count) ? numbersFrom(1, Number(count)).map(number => `item[${number}]`) : undefined,
  );
  return true;
}

/** From the token after the statement's word. */
export function readItems(source: Source, { from, to }: Run): void {
  const hasSign = source.is(from, ':', '=', ':=', '<-');
  const first = from + Number(hasSign);
  // R writes a list as c(a, b).
  const open = first + Number(source.is(first, 'c') && source.is(first + 1, '('));
  const isEnclosed = source.opens(open) && source.after(open) === to;
  const list = isEnclosed ? source.inside(open) : { from: first, to };
  if (list.from >= list.to) return;
  if (list.from > from) {
    const edits = [];
    for (let index = from; index < list.from; index++) edits.push(replacement(source.withGap(index), ''));
    if (source.isTight(list.from)) edits[edits.length - 1].text = ' ';
    if (isEnclosed) edits.push(replacement(source.withGap(to - 1), ''));
    if (isEnclosed && source.is(list.to - 1, ',')) edits.push(replacement(source.at(list.to - 1), ''));
    const message = "the names follow 'items' with no sign or brackets, as in items a, b";
    source.habits.push(syntaxHabit(source.at(from), message, { title: 'Write it as in items a, b', edits }));
  }
  if (!readAbbreviation(source, list, hasSign)) readDeclarations(source, list);
}
