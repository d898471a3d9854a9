import { createToken, EOF, Lexer, type IToken, type TokenType } from 'chevrotain';
import { BARE_NAME, normalName, unquote } from './names';
import type { Comparison, Name, Span } from './tree';

const bareName = new RegExp(BARE_NAME.source, 'uy');

/** Chevrotain drops a pattern's `u` flag, so Unicode names need a matcher of their own. */
function matchName(text: string, offset: number): [string] | null {
  bareName.lastIndex = offset;
  return bareName.test(text) ? [text.slice(offset, bareName.lastIndex)] : null;
}

/** Chevrotain files the characters past Latin-1 in blocks, so that one hint a block covers them all. */
const nameStarts = [
  ...'_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ',
  ...Array.from({ length: 128 }, (_, index) => 128 + index),
  ...Array.from({ length: 1020 }, (_, index) => 256 + 64 * index),
];

const token = (name: string, pattern: RegExp | string): TokenType => createToken({ name, pattern, line_breaks: false });

const Space = createToken({
  name: 'Space',
  pattern: /[ \t\r\n\f\v\u0085\u00a0\u1680\u2000-\u200b\u200e\u200f\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]+/,
  group: Lexer.SKIPPED,
});
const Word = createToken({ name: 'Word', pattern: matchName, line_breaks: false, start_chars_hint: nameStarts });
const keyword = (word: string): TokenType => createToken({ name: word, pattern: word, longer_alt: Word });

/** In order of precedence. Every character belongs to some token, so the lexer has no errors of its own. */
export const T = {
  Space,
  Comma: token('Comma', ','),
  Colon: token('Colon', ':'),
  OpenBrace: token('OpenBrace', '{'),
  CloseBrace: token('CloseBrace', '}'),
  OpenSquare: token('OpenSquare', '['),
  CloseSquare: token('CloseSquare', ']'),
  OpenRound: token('OpenRound', '('),
  CloseRound: token('CloseRound', ')'),
  Comment: token('Comment', /(?:#|\/\/)[^\r\n]*|\/\*[\s\S]*?\*\//),
  OpenComment: token('OpenComment', /\/\*[\s\S]*/),
  Comparison: token('Comparison', /[<>]=?|[=!]=|[≤≥≠]/),
  Equals: token('Equals', '='),
  Tilde: token('Tilde', /[~\u223c]/),
  Plus: token('Plus', '+'),
  Minus: token('Minus', /[-\u2212]/),
  Star: token('Star', /[*\u2217]/),
  Slash: token('Slash', '/'),
  Caret: token('Caret', '^'),
  Dots: token('Dots', '..'),
  Number: token('Number', /(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+\u2212]?\d+)?(?:[ \u00a0\u2009\u202f]?%)?/),
  Quoted: token('Quoted', /"[^"\\\r\n]*(?:\\[^\r\n][^"\\\r\n]*)*"|[“”„][^"“”\\\r\n]*(?:\\[^\r\n][^"“”\\\r\n]*)*["“”]/),
  OpenQuote: token('OpenQuote', /["“”„][^\r\n]*/),
  Items: keyword('items'),
  Buyer: keyword('buyer'),
  Let: keyword('let'),
  Prices: keyword('prices'),
  Settings: keyword('settings'),
  Where: keyword('where'),
  Word,
  // eslint-disable-next-line no-control-regex
  Stray: token('Stray', /[\ud800-\udbff][\udc00-\udfff]|[\u0000-\uffff]/),
};

export type Token = IToken;
export const VOCABULARY: TokenType[] = Object.values(T);
export const STATEMENT_STARTS: ReadonlySet<TokenType> = new Set([T.Items, T.Buyer, T.Let, T.Prices, T.Settings]);

export function isName({ tokenType }: Token): boolean {
  return tokenType === T.Word || tokenType === T.Quoted;
}

export function isOpening({ tokenType }: Token): boolean {
  return tokenType === T.OpenBrace || tokenType === T.OpenSquare || tokenType === T.OpenRound;
}

export function isClosing({ tokenType }: Token): boolean {
  return tokenType === T.CloseBrace || tokenType === T.CloseSquare || tokenType === T.CloseRound;
}

export function isEnd({ tokenType }: Token): boolean {
  return tokenType === EOF;
}

export function startsTerm(token: Token): boolean {
  const type = token.tokenType;
  return isName(token) || type === T.Number || type === T.OpenRound || type === T.Minus;
}

export function endsTerm(token: Token): boolean {
  return isName(token) || token.tokenType === T.Number || isClosing(token);
}

/** These are plain words to the lexer, since items and `let` names may be called so. */
export const FAMILY_WORDS = ['for', 'in', 'if'] as const;
export type FamilyWord = (typeof FAMILY_WORDS)[number];

export function isWord(token: Token | undefined, word: FamilyWord): boolean {
  return token?.tokenType === T.Word && token.image === word;
}

const PASTED_COMPARISONS: Record<string, Comparison> = { '≤': '<=', '≥': '>=', '≠': '!=' };

export function comparisonOf(image: string): Comparison {
  return PASTED_COMPARISONS[image] ?? image;
}

export function endOf(token: Token): number {
  return token.startOffset + token.image.length;
}

export function spanOfToken(token: Token): Span {
  return { start: token.startOffset, end: endOf(token) };
}

export function nameOf(token: Token): Name {
  const start = token.startOffset;
  const end = endOf(token);
  if (token.tokenType !== T.Quoted) return { kind: 'name', start, end, text: normalName(token.image) };
  const quoted = unquote(token.image);
  return { kind: 'name', start, end, text: normalName(quoted), quoted };
}
