import { nearestName, STATEMENT_KEYWORDS } from './names';
import { endOf, endsTerm, isClosing, isName, STATEMENT_STARTS, T, type Token } from './tokens';
import type { Keyword } from './tree';

export function onOneLine(text: string, before: Token, after: Token): boolean {
  for (let offset = endOf(before); offset < after.startOffset; offset++) {
    if (text[offset] === '\n' || text[offset] === '\r') return false;
  }
  return true;
}

/** Whether a reserved word stands where a name belongs, as in `items a, prices` or `{ buyer: 1 }`. */
function usedAsName(text: string, previous: Token, word: Token, next: Token | undefined): boolean {
  if (next && isName(next) && onOneLine(text, word, next)) return false;
  if (next?.tokenType === T.OpenBrace && word.tokenType === T.Settings) return previous.tokenType === T.Prices;
  if (!onOneLine(text, previous, word)) {
    return next !== undefined && (next.tokenType === T.Colon || next.tokenType === T.Comma || isClosing(next))
      && !endsTerm(previous);
  }
  return !endsTerm(previous) && previous.tokenType !== T.Stray;
}

/** A near miss such as `buyers b = ...`. Only where the text cannot be right as it stands. */
function misspeltKeyword(text: string, previous: Token | undefined, word: Token, next?: Token): Keyword | undefined {
  if (!next || (previous && (!endsTerm(previous) || onOneLine(text, previous, word)))) return undefined;
  const keyword = nearestName(word.image, STATEMENT_KEYWORDS) as Keyword | undefined;
  const fits = keyword === 'settings' ? next.tokenType === T.OpenBrace : isName(next);
  return fits && onOneLine(text, word, next) ? keyword : undefined;
}

/**
 * The keyword of the statement that starts at `token`, if one does. Keywords are reserved, so a statement ends
 * where the next begins, whatever is wrong inside it: this is what keeps a syntax error from spreading.
 */
export function keywordAt(text: string, previous: Token | undefined, token: Token, next?: Token): Keyword | undefined {
  if (token.tokenType === T.Word) return misspeltKeyword(text, previous, token, next);
  if (!STATEMENT_STARTS.has(token.tokenType)) return undefined;
  return previous && usedAsName(text, previous, token, next) ? undefined : token.image as Keyword;
}
