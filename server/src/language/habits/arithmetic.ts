// Arithmetic as it is printed, or as other languages write it.

import { clipped } from '../../../../grammar/src';
import { insertion } from '../lower/edits';
import { mention } from '../lower/names';
import { callAt } from './calls';
import { between, replacement, respelt, syntaxHabit } from './habit';
import type { Rule, Run, Source } from './source';
import { readTerm } from './terms';

/** Only between plain operands, since the sign binds differently from one language to another. */
export const remainder: Rule = (source, index, { from, to }) => {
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

export const fraction: Rule = (source, index) => {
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

export const exponent: Rule = (source, index) => {
  if (!source.is(index - 1, '^') || !source.is(index, '{') || !source.opens(index)) return undefined;
  const at = source.span({ from: index, to: source.after(index) });
  source.habits.push(syntaxHabit(at, 'an exponent goes in parentheses', { edits: source.rebracket(index, '(') }));
  readTerm(source, source.inside(index));
  return source.after(index);
};

export const dash: Rule = (source, index) => {
  if (!source.is(index, '–', '—', '‐', '‑', '‒')) return undefined;
  const correction = { edits: [replacement(source.at(index), '-')], assumes: 'the dash is a minus' };
  source.habits.push(
    syntaxHabit(source.at(index), "a dash could be a minus or a range: write '-' or '..'", correction),
  );
  return index + 1;
};

/** `n(n + 1)`. With an item in the parentheses it is a valuation's value, which the language cannot express. */
export const nameTimes: Rule = (source, index) => {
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
export const dottedProduct: Rule = (source, index) => {
  const word = source.at(index);
  if (word.kind !== 'word' || !word.text.includes('·') || source.names.hasValue(word.text)) return undefined;
  source.habits.push(respelt(word, word.text.replaceAll('·', '*'), "multiply with '*', not '·'", 'unknown-name'));
  return index + 1;
};

/** Outside a list of numbers, a comma between digits can only be part of one. */
export const splitNumber: Rule = (source, index, { to }) => {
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

/** `2n`, `2(n + 1)` and `(a)(b)`. With a space between them, a comma may be what is missing. */
export function checkProduct(source: Source, index: number, { from }: Run): void {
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
