import {
  BUILTINS,
  endOf,
  endsTerm,
  FAMILY_WORDS,
  isClosing,
  isName,
  isOpening,
  T,
  tokenize,
} from '../../../grammar/src';
import type { Keyword, ListRole, Token } from '../../../grammar/src';
import type { Analysis } from '../language/analyze';
import type { Span } from '../market/expression';

/** In characters. */
const LONG_STATEMENT = 1_000_000;
const LOOKAHEAD = 10_000;

/** A bracket that is open at the cursor. */
export interface Frame {
  role: ListRole | 'index' | 'domain' | 'parentheses' | 'unknown';
  /** The built-in name that it belongs to. */
  call?: string;
  /** The index of its opening token. */
  open: number;
  /** Commas so far at this level. */
  entry: number;
  /** The entry's ':' has been passed. */
  inValue: boolean;
  /** The entry's first `for` has been passed. */
  inClause: boolean;
}

/** Where the cursor is, read from tokens alone, since a file that is being typed seldom parses. */
export interface Cursor {
  keyword?: Keyword;
  /** The statement that the cursor is in or after, without comments. A very long one is cut short after the cursor. */
  tokens: Token[];
  isWhole: boolean;
  /** The last token before the word being typed. */
  previous?: Token;
  /** The word being typed, or an empty span at the cursor. */
  word: Span;
  /** The tokens that are `for`, `in` or `if`, and no names. */
  familyWords: ReadonlySet<Token | undefined>;
  /** Outermost first. */
  frames: Frame[];
}

export function inKeyPlace(frame: Frame | undefined): boolean {
  if (!frame || frame.inClause) return false;
  return frame.role === 'bundle' || frame.role === 'among' || (frame.role === 'weights' && !frame.inValue);
}

/** No name can follow a whole term, so there these words are none. */
function familyWordsIn(tokens: Token[]): Set<Token> {
  const words = new Set<Token>();
  tokens.forEach((token, index) => {
    const previous = tokens[index - 1];
    const isListed = token.tokenType === T.Word && (FAMILY_WORDS as readonly string[]).includes(token.image);
    if (isListed && previous && endsTerm(previous) && !words.has(previous)) words.add(token);
  });
  return words;
}

type Statement = Pick<Cursor, 'tokens' | 'keyword' | 'familyWords'>;

/** `closed` is the frame that the previous token closed, if it closed one. */
function frameFor({ tokens, keyword, familyWords }: Statement, open: number, outer?: Frame, closed?: Frame): Frame {
  const frame = (role: Frame['role'], call?: string): Frame => ({
    role,
    call,
    open,
    entry: 0,
    inValue: false,
    inClause: false,
  });
  const [type, previous] = [tokens[open].tokenType, tokens[open - 1] as Token | undefined];
  if (familyWords.has(previous)) return frame(outer ? 'parentheses' : 'domain');
  if (!outer && keyword === 'settings') return frame('settings');
  if (!outer && keyword === 'prices') return frame('weights');
  if (type === T.OpenSquare && (inKeyPlace(outer) || (!outer && (keyword === 'items' || open === 2))))
    return frame('index');
  const afterParameters = closed?.role === 'parameters' || closed?.role === 'among';
  const call = afterParameters ? closed.call : previous?.tokenType === T.Word ? previous.image : undefined;
  const shape = call === undefined ? undefined : BUILTINS.get(call);
  if (type === T.OpenRound) {
    if (shape?.parentheses) return frame(shape.parentheses === 'items' ? 'among' : 'parameters', call);
    return frame(previous && endsTerm(previous) ? 'unknown' : 'parentheses');
  }
  if (shape?.body && !(afterParameters && shape.body === 'choices')) return frame(shape.body, call);
  if (outer?.role === 'rows') return frame('bundle', outer.call);
  return outer?.role === 'clauses' ? frame('weights', outer.call) : frame('unknown');
}

function framesBefore(statement: Statement, count: number): Frame[] {
  const frames: Frame[] = [];
  let closed: Frame | undefined;
  for (let index = 0; index < count; index++) {
    const [token, outer] = [statement.tokens[index], frames.at(-1)];
    if (isOpening(token)) frames.push(frameFor(statement, index, outer, closed));
    else if (outer && token.tokenType === T.Colon) outer.inValue = true;
    else if (outer && token.tokenType === T.Comma)
      Object.assign(outer, { entry: outer.entry + 1, inValue: false, inClause: false });
    else if (outer && statement.familyWords.has(token)) outer.inClause = true;
    closed = isClosing(token) ? frames.pop() : undefined;
  }
  return frames;
}

function isWord(token: Token): boolean {
  return isName(token) || token.tokenType === T.OpenQuote || token.tokenType.LONGER_ALT !== undefined;
}

/** Undefined inside a comment or a number. */
export function cursorAt({ text, tree }: Analysis, offset: number): Cursor | undefined {
  const index = tree.statements.findLastIndex(statement => statement.start < offset);
  const [statement, next] = [index < 0 ? undefined : tree.statements[index], tree.statements.at(index + 1)];
  const [from, to] = [statement?.start ?? 0, next?.start ?? text.length];
  const isWhole = to - from <= LONG_STATEMENT;
  const all = tree.complete ? tokenize(text, from, isWhole ? to : Math.min(to, offset + LOOKAHEAD)) : [];
  const current = all.find(token => token.startOffset < offset && offset <= endOf(token));
  const endsBlock = current?.image.startsWith('/*') && current.image.endsWith('*/') && offset === endOf(current);
  if (current && [T.Comment, T.OpenComment, T.Number].includes(current.tokenType) && !endsBlock) return undefined;
  const typed = current && isWord(current) ? current : undefined;
  // An unclosed quotation runs to the end of the line, but the word goes only as far as the cursor.
  const end = typed && typed.tokenType !== T.OpenQuote ? endOf(typed) : offset;
  const word = { start: typed?.startOffset ?? offset, end };
  const tokens = all.filter(token => token.tokenType !== T.Comment);
  const count = tokens.findLastIndex(token => endOf(token) <= word.start) + 1;
  const keyword = count === 0 ? undefined : statement?.kind === 'broken' ? statement.keyword : statement?.kind;
  const read = { keyword, tokens, familyWords: familyWordsIn(tokens) };
  return { ...read, isWhole, previous: tokens[count - 1], word, frames: framesBefore(read, count) };
}

/** The tokens of each entry of a frame, on both sides of the cursor. */
export function entriesOf({ tokens }: Cursor, frame: Frame): Token[][] {
  const entries: Token[][] = [[]];
  for (let index = frame.open + 1, level = 0; index < tokens.length; index++) {
    const token = tokens[index];
    level += Number(isOpening(token)) - Number(isClosing(token));
    if (level < 0) break;
    if (level === 0 && token.tokenType === T.Comma) entries.push([]);
    else entries[entries.length - 1].push(token);
  }
  return entries;
}

/** The indexes that are known at the cursor: the buyer's, and those of the entries that it is in. */
export function indexesAt(cursor: Cursor): Token[] {
  const { tokens, familyWords, frames, keyword, word } = cursor;
  const isIndex = (run: Token[], at: number): boolean =>
    familyWords.has(run[at + 1]) && run[at + 1].image === 'in' && isName(run[at]) && run[at].startOffset !== word.start;
  const ofEntries = frames.flatMap(frame => {
    const entry = frame.role === 'index' ? [] : entriesOf(cursor, frame)[frame.entry];
    let level = 0;
    return entry.filter((token, at) => {
      level += Number(isOpening(token)) - Number(isClosing(token));
      return level === 0 && isIndex(entry, at);
    });
  });
  return keyword === 'buyer' && frames[0]?.open !== 2 && isIndex(tokens, 3) ? [tokens[3], ...ofEntries] : ofEntries;
}
