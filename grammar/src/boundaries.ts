import { nearestName, STATEMENT_KEYWORDS } from './names';
import type { TokenList } from './token-list';
import {
  endOf,
  endsTerm,
  FAMILY_WORDS,
  isClosing,
  isEnd,
  isName,
  isWord,
  STATEMENT_STARTS,
  T,
  type Token,
} from './tokens';
import type { Keyword } from './tree';

export function onOneLine(text: string, before: Token, after: Token): boolean {
  for (let offset = endOf(before); offset < after.startOffset; offset++)
    if (text[offset] === '\n' || text[offset] === '\r') return false;

  return true;
}

/** Whether a reserved word stands where a name belongs, as in `items a, prices` or `{ buyer: 1 }`. */
function usedAsName(text: string, previous: Token, word: Token, next: Token): boolean {
  if (isName(next) && onOneLine(text, word, next)) return false;
  if (next.tokenType === T.OpenBrace && word.tokenType === T.Settings) return previous.tokenType === T.Prices;
  if (!onOneLine(text, previous, word))
    return (next.tokenType === T.Colon || next.tokenType === T.Comma || isClosing(next)) && !endsTerm(previous);

  return !endsTerm(previous) && previous.tokenType !== T.Stray;
}

/** A near miss such as `buyers b = ...`. Only where the text cannot be right as it stands. */
function misspeltKeyword(text: string, previous: Token, word: Token, next: Token): Keyword | undefined {
  if (!isEnd(previous) && (!endsTerm(previous) || onOneLine(text, previous, word))) return undefined;
  // In a comprehension, an index or the end of a range has one of these words after it.
  if (FAMILY_WORDS.some(after => isWord(next, after)) && FAMILY_WORDS.some(before => isWord(previous, before)))
    return undefined;
  const keyword = nearestName(word.image, STATEMENT_KEYWORDS) as Keyword | undefined;
  const fits = keyword === 'settings' ? next.tokenType === T.OpenBrace : isName(next);
  return fits && onOneLine(text, word, next) ? keyword : undefined;
}

/**
 * The keyword of the statement that starts at a token, if one does. Keywords are reserved, so a statement ends
 * where the next begins, whatever is wrong inside it: this is what keeps a syntax error from spreading.
 */
export function keywordAt(text: string, tokens: TokenList, index: number): Keyword | undefined {
  const type = tokens.typeAt(index);
  if (type === T.Word) {
    const next = tokens.typeAt(index + 1);
    if (next !== T.Word && next !== T.Quoted && next !== T.OpenBrace) return undefined;
    return misspeltKeyword(text, tokens.at(index - 1), tokens.at(index), tokens.at(index + 1));
  }
  if (!STATEMENT_STARTS.has(type)) return undefined;
  const word = tokens.at(index);
  return index > 0 && usedAsName(text, tokens.at(index - 1), word, tokens.at(index + 1))
    ? undefined
    : (word.image as Keyword);
}
