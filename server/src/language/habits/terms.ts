// The parts of a term, and its `where` and `for`.

import { BUILTINS } from '../../../../grammar/src';
import { insertion } from '../lower/edits';
import { mention } from '../lower/names';
import { checkProduct, dash, dottedProduct, exponent, fraction, nameTimes, remainder, splitNumber } from './arithmetic';
import { callAt, readCall } from './calls';
import { replacement, syntaxHabit, unmendable } from './habit';
import { endOfName, readName } from './keys';
import { keySignIn, readChoices } from './lists';
import { readLibraryDraw } from './library-draws';
import { readIndex } from './ranges';
import type { Rule, Run, Source } from './source';
import { builtinFor } from './words';

const call: Rule = (source, index) => {
  const found = callAt(source, index);
  return found && readCall(source, found);
};

const hyphenatedName: Rule = (source, index) => {
  if (source.at(index).kind !== 'word' || source.hyphenated.size === 0) return undefined;
  const name = source.written({ from: index, to: endOfName(source, index) });
  return source.hyphenated.has(name) && !source.names.hasValue(source.at(index).text)
    ? readName(source, index, false)
    : undefined;
};

/** `gross-substitutes { ... }` is one unknown name, and no subtraction. */
const unknownCall: Rule = (source, index) => {
  const first = source.at(index);
  if (first.kind !== 'word' || !source.is(index + 1, '-') || source.names.hasValue(first.text)) return undefined;
  const open = endOfName(source, index);
  if (open === index + 1 || !source.opens(open) || BUILTINS.has(source.at(open - 1).text)) return undefined;
  const name = { from: index, to: open };
  const message = `unknown valuation, distribution or function ${mention(source.written(name))}`;
  const end = source.afterBrackets(open);
  source.habits.push(unmendable(source.span(name), message, source.span({ from: index, to: end })));
  return end;
};

/** `unit-demand` with no brackets after it. */
const bareName: Rule = (source, index) => {
  if (!source.is(index + 1, '-') || source.names.hasValue(source.at(index).text)) return undefined;
  const run = { from: index, to: endOfName(source, index) };
  const name = run.to > index + 2 && !source.is(run.to, '(', '[', '{') ? builtinFor(source.written(run)) : undefined;
  if (!name) return undefined;
  const message = `${mention(source.written(run))} is written '${name}', and needs its brackets, as in ${BUILTINS.get(name)?.usage}`;
  source.habits.push(unmendable(source.span(run), message, source.span(run)));
  return run.to;
};

/** `~ D` and `iid D`, which say no more than `D` does. */
const drawnFrom: Rule = (source, index, { from }) => {
  const isFirst = index === from;
  const next = isFirst ? index + 1 : index;
  const isSaid = source.is(index, 'iid', 'IID') && !source.names.hasValue(source.at(index).text);
  if (
    isFirst
      ? !(isSaid || source.is(index, '~')) || !callAt(source, next)
      : !isSaid || !source.is(index - 1, ')', ']', '}')
  )
    return undefined;
  const { text, start } = source.at(index);
  const edits = [replacement(isFirst ? { start, end: source.at(next).start } : source.withGap(index), '')];
  const message = `a distribution needs no '${text}': each one is drawn separately`;
  source.habits.push(syntaxHabit(source.at(index), message, { title: `Remove '${text}'`, edits }));
  return index + 1;
};

/** `[0, 1]` or `{1, 2}` where a number belongs. */
const bareRange: Rule = (source, index, { from, to }) => {
  if (index !== from || source.after(index) !== to || !source.opens(index) || source.at(index + 1).kind !== 'number')
    return undefined;
  const entries = source.entries(index);
  const isInterval = source.is(index, '[') && entries.length === 2;
  if (
    !source.is(from - 1, ':', '~') ||
    (!isInterval && !source.is(index, '{')) ||
    entries.some(entry => keySignIn(source, entry))
  )
    return undefined;
  const at = source.span({ from, to });
  const edits = isInterval
    ? [insertion(at.start, 'uniform'), ...source.rebracket(index, '(')]
    : [insertion(at.start, 'uniform ')];
  const message = `a random value names its distribution, as in ${BUILTINS.get('uniform')?.usage}`;
  source.habits.push(syntaxHabit(at, message, { edits, assumes: 'a set or an interval is drawn from uniformly' }));
  readChoices(source, index);
  return to;
};

const forClause: Rule = (source, index, { from, to }) => {
  if (!source.is(index, 'for') || index === from || !source.is(index + 2, 'in', '=', '<-')) return undefined;
  const endsRange = (at: number): boolean => source.is(at, 'for', 'if', 'where');
  const end = source.find({ from: index + 3, to }, endsRange) ?? to;
  readIndex(source, { from: index + 1, to: end });
  return end;
};

const parameterValues: Rule = (source, index, { to }) => {
  const open = index + 1;
  if (!source.is(index, 'in') || !source.opens(open) || source.after(open) !== to) return undefined;
  const isInterval = source.is(open, '(') || (source.is(open, '[') && source.entries(open).length === 2);
  const edits = source.rebracket(open, isInterval ? '(' : '{');
  const message = "a parameter's values go in braces, as in { 2..12 }, and an interval in parentheses, as in (0, 1)";
  if (edits.length > 0) source.habits.push(syntaxHabit(source.span({ from: open, to }), message, { edits }));
  readChoices(source, open);
  return to;
};

/** `where x ~ D, y ~ E` under other words and signs. It runs to the end of its term. */
const variables: Rule = (source, index, { to }) => {
  const introduces = (at: number): boolean =>
    source.is(at, 'where', 'with', 'and', ',') &&
    source.endsTerm(at - 1) &&
    source.isName(at + 1) &&
    source.is(at + 2, '~', '=', ':=', '<-', ':', 'in');
  if (!introduces(index) || (!source.is(index, 'where') && !source.is(index + 2, '~'))) return undefined;
  const report = (at: number, text: string): void => {
    const correction = { title: `Change to '${text.trim()}'`, edits: [replacement(source.withGap(at), text)] };
    const message = 'a shared draw is written as in where x ~ uniform(0, 1), y ~ uniform(0, x)';
    source.habits.push(syntaxHabit(source.at(at), message, correction));
  };
  if (!source.is(index, 'where')) report(index, ' where');
  let at = index;
  while (at < to && introduces(at)) {
    if (at > index && source.is(at, 'and', 'with')) report(at, ',');
    if (!source.is(at + 2, '~')) report(at + 2, ' ~');
    const end = source.find({ from: at + 3, to }, next => introduces(next) || source.is(next, 'for')) ?? to;
    readTerm(source, { from: at + 3, to: end });
    at = end;
  }
  return at;
};

const parentheses: Rule = (source, index) => {
  if (!source.is(index, '(') || !source.opens(index)) return undefined;
  // They may hold the parameters of an unknown function.
  for (const entry of source.entries(index)) readTerm(source, entry);
  return source.after(index);
};

/** A function, since these modules import one another and any of them may load first. */
const rules = (): Rule[] => [
  dottedProduct,
  splitNumber,
  readLibraryDraw,
  call,
  unknownCall,
  nameTimes,
  hyphenatedName,
  forClause,
  parameterValues,
  variables,
  bareName,
  drawnFrom,
  bareRange,
  remainder,
  fraction,
  exponent,
  dash,
  parentheses,
];

export function readTerm(source: Source, run: Run): void {
  const inOrder = rules();
  for (let index = run.from; index < run.to;) {
    // What follows a bracket with no partner may be a list or a term.
    if (source.is(index, '(', '[', '{', ')', ']', '}') && !source.opens(index)) return;
    if (index > run.from) checkProduct(source, index, run);
    let next: number | undefined;
    for (const rule of inOrder) next ??= rule(source, index, run);
    index = next ?? source.after(index);
  }
}
