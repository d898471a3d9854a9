// Where statements start, in a file whose statements may start with other words or with none.

import { type Keyword, nearestName, STATEMENT_KEYWORDS } from '../../../../grammar/src';
import { callAt } from './calls';
import { endOfName } from './keys';
import type { Source } from './source';
import { DEFINES, STATEMENT_WORDS } from './words';

/** `missing` is a definition with no word before it, and `prose` a comment with no mark. */
export type Start = Keyword | 'missing' | 'prose';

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
  if (source.is(end, '[', '(')) end = source.after(end);
  return (
    source.is(end, ...DEFINES, ',', 'is', 'has', '{') ||
    source.is(end + 1, '=') ||
    (source.at(index).kind === 'number' && source.at(end).startsLine) ||
    callAt(source, end) !== undefined
  );
}

/** A statement whose word is followed by a sign or a bracket, and not by a name. */
function namelessStart(source: Source, index: number, keyword: Keyword | undefined): Start | undefined {
  const sign = source.is(index + 1, '[') ? source.after(index + 1) : index + 1;
  const hasSign = source.is(sign, ...DEFINES);
  const value = hasSign ? sign + 1 : index + 1;
  const isList = source.is(value, '{', '[') && sign === index + 1;
  const isCount =
    hasSign && source.occursOnce(index) && source.at(value).kind === 'number' && /s$/i.test(source.at(index).text);
  if (keyword === 'buyer' && isList && !startsValue(source, value)) return keyword;
  if (keyword === 'items' && (isList || isCount || source.is(index + 1, ':') || source.is(value + 1, ',')))
    return keyword;
  if ((keyword === 'prices' || keyword === 'settings') && isList) return keyword;
  return hasSign && startsValue(source, value) ? 'missing' : undefined;
}

function startAt(source: Source, index: number, mayStart: boolean): Start | undefined {
  const { text, kind, startsLine } = source.at(index);
  const isFirst = mayStart || index === 0 || source.is(index - 1, ';') || (startsLine && source.endsTerm(index - 1));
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

/** A line of words with none of the signs of a statement. After `items`, lower-case words may be more items. */
function isProse(source: Source, index: number, current: Start | undefined): boolean {
  const first = source.at(index);
  const follows = index === 0 || current === 'prose' || source.endsTerm(index - 1);
  if (!first.startsLine || !follows || first.kind !== 'word' || !source.isName(index)) return false;
  const line = source.tokens.slice(index, source.endOfLine(index));
  if (line.some(({ text }) => /^[=~[\]{}]$/.test(text)) || (current === 'items' && !/^\p{Lu}\p{Ll}/u.test(first.text)))
    return false;
  return line.filter((token, at) => token.kind === 'word' && line[at + 1]?.kind === 'word').length >= 2;
}

export function findStarts(source: Source): [index: number, start: Start][] {
  const starts: [number, Start][] = [];
  // After a bracket that is never closed, `a = 1` may be an entry of its list, and after `where` a variable.
  let [inList, inWhere] = [false, false];
  for (let index = 0; index < source.tokens.length; index = source.after(index)) {
    const current = starts.at(-1)?.[1];
    const followsComma =
      current !== 'prices' &&
      current !== 'settings' &&
      source.is(index - 1, ',') &&
      (source.is(index + 1, '=') ? !inWhere : source.at(index).startsLine && source.is(index + 2, '='));
    const followsProse = current === 'prose' && source.at(index).startsLine;
    const start =
      startAt(source, index, followsComma || followsProse) ??
      (!inList && isProse(source, index, current) ? 'prose' : undefined);
    if (start && !(inList && start === 'missing')) {
      starts.push([index, start]);
      [inList, inWhere] = [false, false];
    }
    if (start === 'prose') index = source.endOfLine(index) - 1;
    inList ||= source.is(index, '(', '[', '{') && !source.opens(index);
    inWhere ||= source.is(index, 'where');
  }
  return starts;
}
