// How statements start: their words, their names and the sign after those.

import { clipped, type Keyword, nearestName, STATEMENT_KEYWORDS } from '../../../../grammar/src';
import { DISTRIBUTIONS } from '../../market/distributions';
import { KINDS } from '../../market/valuations';
import { insertion } from '../lower/edits';
import { readBlock, readItemPrice, readLoneSetting } from './blocks';
import { callAt } from './calls';
import { between, replacement, respelt, syntaxHabit } from './habit';
import { readItems } from './items';
import { endOfName, readName } from './keys';
import { readWeights } from './lists';
import { readDeclaredRange } from './ranges';
import type { Run, Source } from './source';
import { readTerm } from './terms';
import { DEFINES, EXAMPLES, STATEMENT_WORDS } from './words';

/** `missing` is a definition with no word before it. */
type Start = Keyword | 'missing';

/** Whether a value starts here. A line of prose may have a colon in it too. */
function startsValue(source: Source, index: number): boolean {
  const { kind, text } = source.at(index);
  if (text === '{') return source.is(source.after(index + 1), ':', '=');
  const isNamed =
    kind === 'word' && (source.names.hasValue(text) || !source.isName(index + 1) || source.at(index + 1).startsLine);
  return isNamed || kind === 'number' || source.is(index, '(', '-', '\\frac') || callAt(source, index) !== undefined;
}

/** Whether the name at `index` is given a value, alone or with others. */
function isDefined(source: Source, index: number): boolean {
  let end = endOfName(source, index);
  if (source.is(end, '[')) end = source.after(end);
  return source.is(end, ...DEFINES, ',', 'is', 'has') || callAt(source, end) !== undefined;
}

/** A statement whose word is followed by a sign or a bracket, and not by a name. */
function namelessStart(source: Source, index: number, keyword: Keyword | undefined): Start | undefined {
  const sign = source.is(index + 1, '[') ? source.after(index + 1) : index + 1;
  const hasSign = source.is(sign, ...DEFINES);
  const value = hasSign ? sign + 1 : index + 1;
  const isList = source.is(value, '{', '[') && sign === index + 1;
  if (keyword === 'items' && (isList || source.is(index + 1, ':') || source.is(value + 1, ','))) return keyword;
  if ((keyword === 'prices' || keyword === 'settings') && isList) return keyword;
  return hasSign && startsValue(source, value) ? 'missing' : undefined;
}

function startAt(source: Source, index: number): Start | undefined {
  const { text, kind, startsLine } = source.at(index);
  const isFirst = index === 0 || source.is(index - 1, ';') || (startsLine && source.endsTerm(index - 1));
  const exact = STATEMENT_KEYWORDS.find(keyword => keyword === text);
  if (exact) return isFirst || startsLine || source.endsTerm(index - 1) ? exact : undefined;
  if (kind !== 'word' || !source.isName(index)) return undefined;
  const next = source.at(index + 1);
  const hasName = !next.startsLine && (source.isName(index + 1) || next.kind === 'number');
  const keyword = STATEMENT_WORDS.get(text.toLowerCase());
  if (!isFirst) return hasName && source.endsTerm(index - 1) && source.is(index + 2, '=') ? keyword : undefined;
  if (!hasName) return namelessStart(source, index, keyword);
  const meant = keyword ?? (nearestName(text, STATEMENT_KEYWORDS) as Keyword | undefined);
  return (meant === 'buyer' || meant === 'let') && !isDefined(source, index + 1) ? undefined : meant;
}

function isValuation(source: Source, run: Run): boolean {
  return (
    source.find(run, index =>
      source.is(index, '(') ? isValuation(source, source.inside(index)) : (callAt(source, index)?.name ?? '') in KINDS,
    ) !== undefined
  );
}

/** A valuation that nothing else names can only be meant as a buyer. */
function addKeyword(source: Source, run: Run): Keyword {
  const name = source.at(run.from);
  const isBuyer = source.occursOnce(run.from) || source.is(run.from + 1, '[');
  const keyword = isBuyer && (isValuation(source, run) || source.is(run.from + 2, '{')) ? 'buyer' : 'let';
  const at = source.is(run.from + 1, ...DEFINES) ? between(name, source.at(run.from + 1)) : name;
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
  if (!sign.startsLine && (callAt(source, index) || (keyword === 'let' && sign.kind === 'number'))) {
    const edits = [insertion(sign.start, '= ')];
    source.habits.push(syntaxHabit(sign, `expected '=' after the name, ${example}`, { title: "Add '='", edits }));
  }
  return index;
}

/** A buyer's value that gives numbers, but not how they add up. Returns whether it has read the value. */
function readBareValue(source: Source, run: Run): boolean {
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

function readDefinition(source: Source, { from, to }: Run, keyword: Keyword): void {
  let index = readName(source, from, true);
  if (keyword === 'buyer' && source.is(index, '[') && source.opens(index)) {
    readDeclaredRange(source, index);
    index = source.after(index);
  }
  const value = { from: readEquals(source, index, keyword), to };
  if ((keyword !== 'buyer' && !source.is(value.from, '{')) || !readBareValue(source, value)) readTerm(source, value);
}

/** `buyers x, y = V`. Each use of a `let` name is a separate draw, as these buyers' valuations are. */
function readSeveralBuyers(source: Source, run: Run): boolean {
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

/** Reports a ';' or '.' that ends the run, and returns the run without it. */
function withoutTerminator(source: Source, { from, to }: Run): Run {
  if (to - from < 2 || !source.is(to - 1, ';', '.')) return { from, to };
  const sign = source.at(to - 1);
  const correction = { title: `Remove '${sign.text}'`, edits: [replacement(source.withGap(to - 1), '')] };
  if (source.isTight(to)) correction.edits[0].text = ' ';
  source.habits.push(syntaxHabit(sign, `statements need no '${sign.text}' after them`, correction));
  return { from, to: to - 1 };
}

function readStatement(source: Source, whole: Run, start: Start): void {
  const run = withoutTerminator(source, whole);
  const word = source.at(run.from);
  if (start === 'missing' && source.occursOnce(run.from) && readLoneSetting(source, run, 'settings ')) return;
  if (readItemPrice(source, run, whole.to) || (start === 'buyer' && readSeveralBuyers(source, run))) return;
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
  const starts: [index: number, start: Start][] = [];
  // After a bracket that is never closed, `a = 1` may be an entry of its list.
  let inList = false;
  for (let index = 0; index < source.tokens.length; index = source.after(index)) {
    const start = startAt(source, index);
    if (start && !(inList && start === 'missing')) {
      starts.push([index, start]);
      inList = false;
    }
    inList ||= source.is(index, '(', '[', '{') && !source.opens(index);
  }
  starts.forEach(([from, start], at) =>
    readStatement(source, { from, to: starts[at + 1]?.[0] ?? source.tokens.length }, start),
  );
}
