// The operators of a term, and its `where` and `for`.

import { BUILTINS, clipped } from '../../../../grammar/src';
import { insertion } from '../lower/edits';
import { mention } from '../lower/names';
import { callAt, readCall } from './calls';
import { between, replacement, respelt, syntaxHabit, unmendable } from './habit';
import { endOfName, readName } from './keys';
import { keySignIn, readChoices } from './lists';
import { readLibraryDraw } from './library-draws';
import { builtinFor } from './words';
import { readIndex } from './ranges';
import type { Run, Source } from './source';

/** Reads what starts at `index`, and returns the index after it. Returns nothing if it is not for this rule. */
type Rule = (source: Source, index: number, run: Run) => number | undefined;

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

/** Only between plain operands, since the sign binds differently from one language to another. */
const remainder: Rule = (source, index, { from, to }) => {
  const [sign, right] = [source.after(index), source.after(index) + 1];
  const isOperand = (at: number): boolean => source.isName(at) || source.at(at).kind === 'number' || source.is(at, '(');
  if (!source.is(sign, '%', '%%', 'mod') || right >= to || !isOperand(index) || !isOperand(right)) return undefined;
  if (source.at(index).kind === 'number' && source.isTight(sign) && !source.isTight(right)) return undefined;
  const end = source.after(right);
  const startsProduct =
    index === from ||
    source.is(index - 1, '+', 'if', '==', '!=', '<', '>', '<=', '>=') ||
    (source.is(index - 1, '-') && source.endsTerm(index - 2));
  if (!startsProduct || source.is(end, '^', '(', '%') || source.at(right).startsLine) return undefined;
  const at = source.span({ from: index, to: end });
  const gap = { start: source.at(sign - 1).end, end: source.at(right).start };
  const edits = [insertion(at.start, 'mod('), replacement(gap, ', '), insertion(at.end, ')')];
  source.habits.push(syntaxHabit(at, 'a remainder is written mod(a, b)', { edits }));
  return end;
};

const fraction: Rule = (source, index) => {
  const [top, bottom] = [index + 1, source.after(index + 1)];
  if (!source.is(index, '\\frac') || ![top, bottom].every(at => source.is(at, '{') && source.opens(at)))
    return undefined;
  const end = source.after(bottom);
  const edits = [top, bottom].flatMap(open => {
    const isSingle = source.after(open) === open + 3;
    const lead = open === top ? '(' : ' / ';
    const trail = open === top ? '' : ')';
    readTerm(source, source.inside(open));
    return [
      replacement(
        open === top ? between(source.at(index), source.at(top)) : source.at(open),
        isSingle ? lead : `${lead}(`,
      ),
      replacement(source.at(source.after(open) - 1), isSingle ? trail : `)${trail}`),
    ];
  });
  source.habits.push(syntaxHabit(source.span({ from: index, to: end }), "write a fraction with '/'", { edits }));
  return end;
};

const exponent: Rule = (source, index) => {
  if (!source.is(index - 1, '^') || !source.is(index, '{') || !source.opens(index)) return undefined;
  const at = source.span({ from: index, to: source.after(index) });
  source.habits.push(syntaxHabit(at, 'an exponent goes in parentheses', { edits: source.rebracket(index, '(') }));
  readTerm(source, source.inside(index));
  return source.after(index);
};

const dash: Rule = (source, index) => {
  if (!source.is(index, '–', '—', '‐', '‑', '‒')) return undefined;
  const correction = { edits: [replacement(source.at(index), '-')], assumes: 'the dash is a minus' };
  source.habits.push(
    syntaxHabit(source.at(index), "a dash could be a minus or a range: write '-' or '..'", correction),
  );
  return index + 1;
};

const parentheses: Rule = (source, index) => {
  if (!source.is(index, '(') || !source.opens(index)) return undefined;
  // They may hold the parameters of an unknown function.
  for (const entry of source.entries(index)) readTerm(source, entry);
  return source.after(index);
};

/** `n(n + 1)`. With an item in the parentheses it is a valuation's value, which the language cannot express. */
const nameTimes: Rule = (source, index) => {
  const [name, open] = [source.at(index), index + 1];
  if (
    name.kind !== 'word' ||
    !source.isName(index) ||
    !source.names.hasValue(name.text) ||
    !source.is(open, '(') ||
    !source.opens(open)
  )
    return undefined;
  if (
    source.entries(open).length !== 1 ||
    source.items.has(source.at(open + 1).text) ||
    source.is(open + 1, '{') ||
    source.is(index - 1, '/', '^')
  )
    return undefined;
  const correction = {
    title: "Add '*'",
    edits: [insertion(name.end, source.isTight(open) ? ' * ' : ' *')],
    assumes: `${name.text}(...) is a product`,
  };
  source.habits.push({
    ...syntaxHabit(name, `${mention(name.text)} takes no brackets: to multiply, write '*'`, correction),
    code: 'type',
  });
  return open;
};

/** Unicode allows a middle dot inside a name, so `n·m` is one word. */
const dottedProduct: Rule = (source, index) => {
  const word = source.at(index);
  if (word.kind !== 'word' || !word.text.includes('·') || source.names.hasValue(word.text)) return undefined;
  source.habits.push(respelt(word, word.text.replaceAll('·', '*'), "multiply with '*', not '·'", 'unknown-name'));
  return index + 1;
};

/** Outside a list of numbers, a comma between digits can only be part of one. */
const splitNumber: Rule = (source, index, { to }) => {
  let end = index + 1;
  while (end + 1 < to && source.splitsNumber(end)) end += 2;
  if (end === index + 1) return undefined;
  const [at, written] = [source.span({ from: index, to: end }), source.written({ from: index, to: end })];
  const meanings: [form: RegExp, comma: string, assumes: string][] = [
    [/^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/, '', 'the comma separates thousands'],
    [/^\d+,\d+%?$/, '.', 'the comma is a decimal point'],
  ];
  const corrections = meanings
    .filter(([form]) => form.test(written))
    .map(([, comma, assumes]) => ({ edits: [replacement(at, written.replaceAll(',', comma))], assumes }));
  const message = `the comma in ${clipped(written)} separates two entries: write decimals with a point, and thousands with no separator`;
  if (corrections.length > 0) source.habits.push(syntaxHabit(at, message, ...corrections));
  return end;
};

const RULES = [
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

/** `2n`, `2(n + 1)` and `(a)(b)`. With a space between them, a comma may be what is missing. */
function checkProduct(source: Source, index: number, { from }: Run): void {
  const [previous, token] = [source.at(index - 1), source.at(index)];
  if (token.startsLine || (previous.kind !== 'number' && previous.text !== ')')) return;
  const isName = source.isName(index) && source.names.hasValue(token.text) && !source.is(index + 1, ':', '=', '~');
  const isFactor = isName || token.text === '(' || callAt(source, index) !== undefined;
  if (!isFactor || (!source.isTight(index) && source.is(from - 1, ',', '(', '[', '{'))) return;
  const edits = [replacement({ start: previous.end, end: token.start }, ' * ')];
  const product = { title: "Add '*'", edits };
  const habit = syntaxHabit(token, "a product needs '*', as in 2 * n", product);
  source.habits.push(habit);
  // In print, 1/2n is as often 1/(2n) as n/2.
  if (previous.kind !== 'number' || !source.is(index - 2, '/')) return;
  const end = source.at(source.after(callAt(source, index)?.open ?? index) - 1).end;
  const isPower = source.text[end] === '^';
  const divisor = {
    title: "Add '*' and parentheses",
    edits: [insertion(previous.start, '('), ...edits, insertion(end, ')')],
    assumes: 'a/2n is a/(2 * n)',
  };
  habit.message += ". After '/', parentheses must say how much is divided by";
  habit.corrections = [...(isPower ? [] : [divisor]), { ...product, assumes: 'a/2n is (a/2) * n' }];
}

export function readTerm(source: Source, run: Run): void {
  for (let index = run.from; index < run.to;) {
    // What follows a bracket with no partner may be a list or a term.
    if (source.is(index, '(', '[', '{', ')', ']', '}') && !source.opens(index)) return;
    if (index > run.from) checkProduct(source, index, run);
    let next: number | undefined;
    for (const rule of RULES) next ??= rule(source, index, run);
    index = next ?? source.after(index);
  }
}
