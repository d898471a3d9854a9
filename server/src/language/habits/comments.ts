// Comments of other languages. Most of their marks can also be code here, so what follows a mark decides.

import { BUILTINS } from '../../../../grammar/src';
import { type Habit, replacement, syntaxHabit } from './habit';
import type { Names } from './names';
import type { Token } from './tokens';
import { GRAMMAR_WORDS, STATEMENT_WORDS } from './words';

export interface Place {
  text: string;
  offset: number;
  startsLine: boolean;
  previous?: Token;
  names: Names;
}

/** So much of a line is enough to tell code from prose, and keeps the work linear on a very long one. */
const LOOKAHEAD = 160;

const BLOCKS = [
  ['(*', '*)'],
  ['%{', '%}'],
  ['{-', '-}'],
  ['<!--', '-->'],
  ['--[[', ']]'],
  ['"""', '"""'],
  ["'''", "'''"],
];

/** What can follow a whole term, other than a sign. */
const CLAUSE_OR_STATEMENT =
  /^(?:in\s*[({]|for\s+\S+\s+in\b|if\s.*[<>=≤≥≠]|where\s+\S+\s*[~∼]|(?:buyer|let)\s[^=]*=|(?:prices\s+\S+|settings)\s*\{|items\s+\S+\s*(?:[,[]|$))/;
const SIGN_AFTER_TERM = /^(?:$|[-−+*∗/^,;)\]}<>≤≥≠]|[=!]=|\.\.)/;
const OPERAND = /^[-−(\s]*(?:[\d.]*\d(?:e-?\d+)?(?: ?%)?|"[^"]*"|([\p{L}_][\p{L}\p{N}_]*))\s*/u;

function restOfLine(text: string, offset: number): string {
  return text
    .slice(offset, offset + LOOKAHEAD)
    .split(/[\r\n#]|\/[/*]/, 1)[0]
    .trim();
}

function hasProse(rest: string): boolean {
  const pairs = rest.split(/"|--|%/, 1)[0].matchAll(/(?<![\p{L}\p{N}_])(\p{L}+) +(?=(\p{L}+))/gu);
  return [...pairs].some(([, first, second]) => !GRAMMAR_WORDS.has(first) && !GRAMMAR_WORDS.has(second));
}

/** A comment there would take a bracket that the code before it needs. */
function closesBracket(rest: string): boolean {
  return rest.split(/[)\]}]/).length > rest.split(/[([{]/).length;
}

function isOperand(rest: string, names: Names): boolean {
  const [operand, word] = OPERAND.exec(rest) ?? [];
  if (operand === undefined || hasProse(rest)) return false;
  const after = rest.slice(operand.length);
  if (word !== undefined && !names.hasValue(word)) return BUILTINS.has(word) && /^[([{]/.test(after);
  return SIGN_AFTER_TERM.test(after) || CLAUSE_OR_STATEMENT.test(after) || /^:\s*[\d(]/.test(after);
}

function dashesStartComment(rest: string, { text, offset, startsLine, previous, names }: Place): boolean {
  if (!previous || (startsLine && /^[,{}[\]]$/.test(previous.text) && /\s/.test(text.charAt(offset + 2)))) return true;
  // Right after a term, as in a--b, the name may only be misspelt.
  if (previous.end === offset && text[offset + 2] !== ' ') return hasProse(rest);
  // Nothing can be subtracted from a valuation, and only uniform and mixture end in a brace without being one.
  if (
    /^[}\]]$/.test(previous.text) &&
    !/uniform|mixture/.test(text.slice(Math.max(0, offset - 10 * LOOKAHEAD), offset).replace(/uniform\s*\(/g, ''))
  )
    return true;
  const followsItem = previous.kind === 'word' && !GRAMMAR_WORDS.has(previous.text) && !names.hasValue(previous.text);
  return followsItem || !isOperand(rest, names);
}

function percentStartsComment(rest: string, { text, offset, startsLine, previous, names }: Place): boolean {
  if (startsLine || !previous) return true;
  if (previous.kind === 'sign' && previous.text !== ')') return true;
  if (previous.kind === 'number' && !previous.text.endsWith('%') && offset - previous.end <= 1) {
    const isPercent = SIGN_AFTER_TERM.test(rest) || rest.startsWith(':') || CLAUSE_OR_STATEMENT.test(rest);
    if (text[offset + 1] !== '%' && isPercent) return false;
  }
  return !isOperand(rest, names);
}

/** Tells `items a; b` from `items a, b ; comment`. */
function separatesItems(word: string, { text, offset, names }: Place): boolean {
  const line =
    text
      .slice(Math.max(0, offset - LOOKAHEAD), offset)
      .split(/[\r\n]/)
      .pop() ?? '';
  if (STATEMENT_WORDS.get(/\p{L}+/u.exec(line)?.[0].toLowerCase() ?? '') !== 'items') return false;
  const isTight = /\S$/.test(line);
  return line.includes(',')
    ? isTight && !names.occursOnce(word)
    : isTight || line.includes(';') || !names.occursOnce(word);
}

function semicolonStartsComment(rest: string, place: Place): boolean {
  const { text, offset, startsLine } = place;
  if (rest === '') return false;
  if (startsLine || text[offset + 1] === ';') return true;
  const [, word, after] = /^(\p{L}[\p{L}\p{N}_]*)\s*(.*)/u.exec(rest.split(/%|--/, 1)[0]) ?? [];
  if (word === undefined) return false;
  const keyword = STATEMENT_WORDS.get(word.toLowerCase());
  if (keyword) return keyword === 'items' ? after === '' : !/[=:~{]|<-/.test(after);
  if (after === '') return !separatesItems(word, place);
  if (/^(?:[=~←]|:=|<-)/.test(after) || CLAUSE_OR_STATEMENT.test(after)) return false;
  return hasProse(rest) || !/^[-:→[({,;)\]}+*/^.]/.test(after);
}

const LINE_MARKS: [mark: RegExp, startsComment: (rest: string, place: Place) => boolean][] = [
  [/-{2,200}/y, dashesStartComment],
  // Word processors turn two hyphens into a dash.
  [/[–—]/y, (rest, { startsLine, names }) => startsLine && !isOperand(rest, names)],
  [/%{1,200}/y, percentStartsComment],
  [/!(?!=)/y, (_, { startsLine }) => startsLine],
  [
    /\*{1,200}(?= \p{L})/uy,
    (rest, { startsLine, names }) =>
      startsLine && hasProse(rest) && !names.hasValue(rest.split(' ')[0]) && !/[([{]/.test(rest),
  ],
  [/;{1,200}/y, semicolonStartsComment],
];

function lineComment(place: Place): { habit: Habit; end: number } | undefined {
  const { text, offset, previous, startsLine } = place;
  for (const [pattern, startsComment] of LINE_MARKS) {
    pattern.lastIndex = offset;
    const mark = pattern.exec(text)?.[0];
    if (!mark) continue;
    const rest = restOfLine(text, offset + mark.length);
    if ((!startsLine && closesBracket(rest)) || !startsComment(rest, place)) continue;
    const at = { start: offset, end: offset + mark.length };
    const title = "Start the comment with '#'";
    const habit = syntaxHabit(at, `a comment starts with '#' or '//', not '${mark.slice(0, 2)}'`, {
      title,
      edits: [replacement(at, '#')],
    });
    if (mark === '%' && !startsLine && previous?.kind === 'number' && /\d$/.test(previous.text)) {
      habit.message += `. Here it may also be the percent sign of ${previous.text}%, with a comment after it`;
      habit.corrections[0].assumes = "the '%' after a number is no percent sign";
      const edits = [replacement({ start: previous.end, end: at.end }, '% #')];
      habit.corrections.push({ title, edits, assumes: "the '%' after a number is a percent sign" });
      if (previous.end === offset && text[at.end] === ' ') habit.corrections.reverse();
    }
    const lineEnd = /[\r\n]|$/g;
    lineEnd.lastIndex = offset;
    return { habit, end: lineEnd.exec(text)?.index ?? text.length };
  }
  return undefined;
}

/** Finds the comments of one text, from its start to its end. */
export class Comments {
  /** Opening marks that were searched from in vain. Searching again from each later one would take quadratic time. */
  private readonly unclosed = new Set<string>();

  at(place: Place): { habit: Habit; end: number } | undefined {
    return this.block(place) ?? lineComment(place);
  }

  private block({ text, offset, previous }: Place): { habit: Habit; end: number } | undefined {
    const [open, close] = BLOCKS.find(([mark]) => text.startsWith(mark, offset)) ?? [];
    if (!open || !close || this.unclosed.has(open)) return undefined;
    // Both symmetric(*) and uniform {-1, 1} are code.
    if (/^[({]/.test(open) && /^(?:symmetric|uniform|mixture|in)$/i.test(previous?.text ?? '')) return undefined;
    const closeAt = text.indexOf(close, offset + open.length);
    if (closeAt < 0 || text.slice(offset + open.length, closeAt).includes('*/')) return void this.unclosed.add(open);
    const [at, end] = [{ start: offset, end: offset + open.length }, closeAt + close.length];
    const edits = [replacement(at, '/*'), replacement({ start: closeAt, end }, '*/')];
    const message = `a comment goes between '/*' and '*/', or after '#', not between ${open} and ${close}`;
    return { habit: syntaxHabit(at, message, { title: "Put the comment between '/*' and '*/'", edits }), end };
  }
}
