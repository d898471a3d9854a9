// What is particular to the `buyer` statement.

import { quoteString } from '../../../../grammar/src';
import { DISTRIBUTIONS } from '../../market/distributions';
import { KINDS } from '../../market/valuations';
import { insertion } from '../lower/edits';
import { callAt } from './calls';
import { between, replacement, respelt, syntaxHabit } from './habit';
import { readName } from './keys';
import { readWeights } from './lists';
import { readDeclaredRange } from './ranges';
import type { Run, Source } from './source';
import { readTerm } from './terms';
import { DEFINES, EXAMPLES } from './words';

export function isValuation(source: Source, run: Run): boolean {
  return (
    source.find(run, index =>
      source.is(index, '(') ? isValuation(source, source.inside(index)) : (callAt(source, index)?.name ?? '') in KINDS,
    ) !== undefined
  );
}

/** A buyer's value that gives numbers, but not how they add up. Returns whether it has read the value. */
export function readBareValue(source: Source, run: Run): boolean {
  const call = callAt(source, run.from);
  const isDraw =
    call &&
    call.name in DISTRIBUTIONS &&
    source.after(call.open) === run.to &&
    !isValuation(source, source.inside(call.open));
  const isNumber = source.at(run.from).kind === 'number' && run.to === run.from + 1;
  const isWeights = source.is(run.from, '{') && source.after(run.from) === run.to && !source.is(run.from + 1, '{');
  // The outcomes of uniform { v, w } may be valuations under let names.
  const hasNames =
    call &&
    source.is(call.open, '{') &&
    source.find(source.inside(call.open), index => source.isName(index)) !== undefined;
  if ((!isDraw || hasNames) && !isNumber && !isWeights) return false;
  const at = source.span(run);
  const corrections = ['additive', 'unit_demand'].map(form => ({
    title: isWeights ? `Add '${form}'` : `Give each item this value, with ${form} { *: ... }`,
    edits: isWeights
      ? [insertion(at.start, `${form} `)]
      : [insertion(at.start, `${form} { *: `), insertion(at.end, ' }')],
    assumes: form === 'additive' ? "a buyer's values for items add up" : 'a buyer wants one item',
  }));
  const message = isWeights
    ? 'say how these values combine: write additive { ... } or unit_demand { ... }'
    : 'a buyer needs a valuation, but this is a number: give it to items, as in additive { *: ... }';
  if (isWeights) readWeights(source, run.from);
  else readTerm(source, run);
  source.habits.push({
    code: isWeights ? 'syntax' : 'type',
    at: isWeights ? between(source.at(run.from)) : at,
    message,
    corrections,
  });
  return true;
}

/** A buyer's name, which may be missing or have spaces in it, and its range. Returns the index after them. */
export function readBuyer(source: Source, from: number): number {
  let index = from;
  while (source.at(index).kind === 'word' && source.isName(index) && !source.at(index).startsLine) index++;
  if (source.is(from, '[', ...DEFINES)) {
    const [word, name] = [source.at(from - 1), source.freshName('bidder')];
    const correction = { title: `Call it '${name}'`, edits: [insertion(word.end, ` ${name}`)] };
    source.habits.push(syntaxHabit(source.at(from), `a buyer needs a name, as in ${EXAMPLES.buyer}`, correction));
  } else if (index > from + 1 && source.is(index, '=')) {
    const name = { from, to: index };
    source.habits.push(
      respelt(source.span(name), quoteString(source.written(name)), 'a name with a space in it needs double quotes'),
    );
  } else index = readName(source, from, true);
  const isGroup = source.is(index, '[') || (source.is(index, '(') && source.is(index + 2, '..', ':', '...'));
  if (!isGroup || !source.opens(index)) return index;
  const edits = source.rebracket(index, '[').map(edit => ({ ...edit, text: edit.text.trim() }));
  const at = source.span({ from: index, to: source.after(index) });
  if (edits.length > 0) source.habits.push(syntaxHabit(at, 'a group has square brackets, as in x[1..4]', { edits }));
  readDeclaredRange(source, index);
  return source.after(index);
}

/** `bidders 3` or `bidders = {x, y}`, which say who there is before saying what they value. */
export function readRoster(source: Source, run: Run): boolean {
  const list = run.from + 1 + Number(source.is(run.from + 1, ...DEFINES));
  const isCount = source.at(list).kind === 'number' && run.to === list + 1;
  const names = source.opens(list) && source.after(list) === run.to ? source.inside(list) : { from: list, to: run.to };
  const isOther = (index: number): boolean =>
    (index - names.from) % 2 === 0 ? !source.isName(index) : !source.is(index, ',');
  if (!isCount && (names.to < names.from + 3 || source.find(names, isOther) !== undefined)) return false;
  const at = source.span(run);
  const message = 'buyers are not listed apart from their valuations: write buyer x = ..., or buyer x[1..3] = ...';
  const habit = syntaxHabit(at, message, { title: 'Remove the list of buyers', edits: [replacement(at, '')] });
  const isDeclaredLater =
    !isCount && source.find(names, index => source.isName(index) && source.occursOnce(index)) === undefined;
  source.habits.push({ ...habit, incomplete: !isDeclaredLater });
  return true;
}

/** `buyers x, y = V`. Each use of a `let` name is a separate draw, as these buyers' valuations are. */
export function readSeveralBuyers(source: Source, run: Run): boolean {
  const names: string[] = [];
  let sign = run.from;
  for (; (sign === run.from || source.is(sign, ',')) && source.isName(sign + 1); sign += 2)
    names.push(source.written({ from: sign + 1, to: sign + 2 }));

  if (names.length < 2 || !source.is(sign, ...DEFINES) || sign + 1 >= run.to) return false;
  const value = { from: sign + 1, to: run.to };
  if (!readBareValue(source, value)) readTerm(source, value);
  const [head, shared] = [source.span({ from: run.from, to: value.from }), source.freshName('valuation')];
  const buyers = names.map(name => `${source.lineBreak}buyer ${name} = ${shared}`).join('');
  const edits = [replacement(head, `let ${shared} =`), insertion(source.span(run).end, buyers)];
  const message = "each buyer has a 'buyer' statement of its own, and a group has one, as in buyer x[1..2] = ...";
  source.habits.push(syntaxHabit(head, message, { title: 'Give each buyer a statement', edits }));
  return true;
}
