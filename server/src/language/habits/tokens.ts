// The grammar's lexer cannot serve here: an apostrophe in a foreign comment, or an arrow, must not be cut as it cuts them.

import { BARE_NAME, LIMITS, STATEMENT_KEYWORDS, T } from '../../../../grammar/src';
import type { Span } from '../../market/expression';
import { Comments } from './comments';
import type { Habit } from './habit';
import type { Names } from './names';
import { quotingAt } from './quotes';
import { signAt } from './signs';

export interface Token extends Span {
  kind: 'word' | 'quoted' | 'number' | 'sign';
  /** As it is once the habits found while scanning are corrected. */
  text: string;
  startsLine: boolean;
  /** For an opening bracket, the index of the one that closes it. */
  close?: number;
}

const sourceOf = (type: typeof T.Space): string => (type.PATTERN as RegExp).source;
const SKIPPED = new RegExp([T.Space, T.Comment, T.OpenComment].map(sourceOf).join('|'), 'y');
const WHOLE_TOKENS: [Token['kind'], RegExp][] = [
  ['word', new RegExp(BARE_NAME.source, 'uy')],
  // A percent sign may also be a remainder or start a comment, unless it is clearly part of the number.
  ['number', /(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+−]?\d+)?(?:%(?![\w(%]| +[a-zA-Z]+(?:[ \r\n]|$)))?/y],
  ['quoted', new RegExp([T.Quoted, T.OpenQuote].map(sourceOf).join('|'), 'y')],
  ['sign', /:=|<-|->|=>|[<>=!]=|\.{2,3}|%%|\\[a-z]+|[^]/uy],
];
const PASTED: Record<string, string> = { '−': '-', '∗': '*', '∼': '~', '…': '...' };

export const CLOSING: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

function lengthAt(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex - offset : 0;
}

function plainToken(text: string, start: number): Pick<Token, 'kind' | 'text' | 'end'> {
  const [kind, pattern] = WHOLE_TOKENS.find(([, each]) => lengthAt(each, text, start) > 0) ?? WHOLE_TOKENS[0];
  const end = pattern.lastIndex;
  const written = text.slice(start, end);
  if (kind !== 'sign') return { kind, text: written, end };
  return { kind, text: /^\\[lc]?dots$/.test(written) ? '...' : (PASTED[written] ?? written), end };
}

/** Returns false if they are nested too deeply to follow. An interval may be half open, as [0, 1) is. */
function pairBrackets(tokens: Token[]): boolean {
  let open: Token[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.startsLine && STATEMENT_KEYWORDS.some(word => word === token.text) && tokens[index + 1]?.kind === 'word')
      open = [];
    if (token.kind !== 'sign') continue;
    if (token.text in CLOSING && open.push(token) > LIMITS.nesting) return false;
    const last = ')]}'.includes(token.text) ? open.pop() : undefined;
    if (last && (last.text === '{') === (token.text === '}')) last.close = index;
    else if (last) open = [];
  }
  return true;
}

/** The tokens without comments, and the habits that show in the characters alone. */
export function scan(text: string, names: Names): { tokens: Token[]; habits: Habit[] } | undefined {
  const tokens: Token[] = [];
  const habits: Habit[] = [];
  const comments = new Comments();
  let startsLine = true;
  for (let start = 0; start < text.length;) {
    const skipped = lengthAt(SKIPPED, text, start);
    if (skipped > 0) {
      startsLine ||= /[\r\n]/.test(text.slice(start, start + skipped));
      start += skipped;
      continue;
    }
    const previous = tokens.at(-1);
    const comment = /\w/.test(text[start])
      ? undefined
      : comments.at({ text, offset: start, startsLine, previous, names });
    if (comment) {
      habits.push(comment.habit);
      start = comment.end;
      continue;
    }
    const isPath = previous?.text === '(' && tokens.at(-2)?.text.toLowerCase() === 'empirical';
    const quoting = quotingAt(text, start, isPath);
    const sign = quoting ? undefined : signAt(text, start);
    const habit = quoting ?? sign?.habit;
    if (habit) habits.push(habit);
    const token: Token = { ...plainToken(sign?.proper || text, sign?.proper ? 0 : start), start, startsLine };
    if (habit) token.end = habit.at.end;
    if (quoting) token.kind = 'quoted';
    // A superscript or a fraction is several tokens once corrected, and counts as the end of a term.
    if (sign && token.text !== sign.proper) Object.assign(token, { kind: 'quoted', text: sign.proper });
    start = token.end;
    if (sign?.proper === '') continue;
    tokens.push(token);
    startsLine = false;
  }
  return pairBrackets(tokens) ? { tokens, habits } : undefined;
}
