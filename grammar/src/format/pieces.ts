import { eachToken, tokenize } from '../lexer';
import { comparisonOf, endOf, endsTerm, isClosing, isName, isOpening, T, type Token } from '../tokens';
import type { ListRole, Tree } from '../tree';
import { walk } from '../walk';

/** A pair of brackets. */
export interface Group {
  /** Undefined for brackets that hold no list: an index, or parentheses around a term. */
  role?: ListRole;
  /** The index of its closing piece. */
  close: number;
  /** Its contents stand on lines of their own. */
  expanded: boolean;
  /** It holds lists with keys or clauses, which read best one to a line. */
  nested: boolean;
}

/** A token as it will be printed, with what goes before it. */
export interface Piece {
  /** Any token of the same type: keeping each one would double the memory that a large file takes. */
  token: Token;
  text: string;
  /** 1 starts a new line; 2 leaves a blank one too. */
  breaks: number;
  /** The spaces before it when it starts no line. */
  spaces: number;
  startsStatement: boolean;
  /** For both brackets of a pair. */
  group?: Group;
}

export const isComment = (piece: Piece): boolean => piece.token.tokenType === T.Comment;
export const isComma = (piece: Piece): boolean => piece.token.tokenType === T.Comma;
const isLineComment = (piece: Piece): boolean => isComment(piece) && !piece.text.startsWith('/*');

const PADDED: ReadonlySet<ListRole | undefined> = new Set([
  'weights',
  'clauses',
  'rows',
  'chances',
  'choices',
  'settings',
]);
const HEAVY: ReadonlySet<ListRole | undefined> = new Set(['weights', 'clauses', 'rows', 'chances', 'parts']);
const OPERATORS = new Set([T.Plus, T.Minus, T.Star, T.Slash, T.Where]);

/** Where they are no names, `for` and `if` are laid out as `where` is, and `in` as a comparison. */
const [CLAUSE_WORD, IN_WORD] = tokenize('where <');

/** Signs pasted from a paper become the ones on the keyboard. */
function plainText({ tokenType, image }: Token): string {
  if (tokenType === T.Quoted) return `"${image.slice(1, -1)}"`;
  if (tokenType === T.Comparison) return comparisonOf(image);
  if (tokenType === T.Comment) return image.trimEnd();
  if (tokenType === T.Number) return image.replace('\u2212', '-').replace(/\s/, '');
  return tokenType === T.Minus ? '-' : tokenType === T.Star ? '*' : tokenType === T.Tilde ? '~' : image;
}

function lineEndsIn(text: string, from: number, to: number): number {
  let count = 0;
  for (let offset = from; offset < to; offset++)
    if (text[offset] === '\n' || (text[offset] === '\r' && text[offset + 1] !== '\n')) count++;

  return Math.min(count, 2);
}

/** Pairs the brackets, moves each comma ahead of the comments before it, and drops trailing commas. */
function gather(text: string, tree: Tree): Piece[] {
  const roles = new Map<number, ListRole>();
  const words = new Map<number, Token>();
  for (const statement of tree.statements) {
    walk(statement, {
      list: (list, role) => void roles.set(list.start, role),
      word: (word, { start }) => void words.set(start, word === 'in' ? IN_WORD : CLAUSE_WORD),
    });
  }
  const starts = new Set(tree.statements.map(statement => statement.start));
  const pieces: Piece[] = [];
  const open: Group[] = [];
  let [end, lastCode, carried] = [0, -1, 0];
  const specimens = new Map<Token['tokenType'], Token>();
  for (const token of eachToken(text)) {
    if (!specimens.has(token.tokenType)) specimens.set(token.tokenType, token);
    const breaks = Math.max(carried, lineEndsIn(text, end, token.startOffset));
    const spaces = Math.max(1, token.startOffset - end);
    const piece: Piece = {
      token: words.get(token.startOffset) ?? (specimens.get(token.tokenType) as Token),
      text: plainText(token),
      breaks,
      spaces,
      startsStatement: starts.has(token.startOffset),
    };
    [end, carried] = [endOf(token), 0];
    if (isComma(piece)) {
      // A comma that starts a line hands its line break to what follows it.
      carried = Math.min(breaks, 1);
      pieces.splice(++lastCode, 0, piece);
      continue;
    }
    if (isOpening(token)) {
      piece.group = { role: roles.get(token.startOffset), close: 0, expanded: false, nested: false };
      if (open.length > 0 && HEAVY.has(piece.group.role)) open[open.length - 1].nested = true;
      open.push(piece.group);
    } else if (isClosing(token)) {
      piece.group = open.pop() as Group;
      if (piece.group.role && isComma(pieces[lastCode])) pieces.splice(lastCode, 1);
      piece.group.close = pieces.length;
    }
    pieces.push(piece);
    if (!isComment(piece)) lastCode = pieces.length - 1;
  }
  return pieces;
}

/** `before` is the piece ahead of `left`, comments aside. */
function isSpaced(before: Piece | undefined, left: Piece, right: Piece, after: Piece | undefined): boolean {
  const [a, b] = [left.token.tokenType, right.token.tokenType];
  if (b === T.Comma || b === T.Colon) return false;
  if (isOpening(left.token)) return !isClosing(right.token) && PADDED.has(left.group?.role);
  if (isClosing(right.token)) return PADDED.has(right.group?.role);
  if (a === T.Dots || b === T.Dots || a === T.Caret || b === T.Caret) return false;
  if (a === T.Minus && !(before && endsTerm(before.token))) return false;
  if (b === T.Slash) return !(a === T.Number && after?.token.tokenType === T.Number);
  if (a === T.Slash) return !(b === T.Number && before?.token.tokenType === T.Number);
  return !(isName(left.token) && (b === T.OpenRound || (b === T.OpenSquare && !right.group?.role)));
}

function mayBreak(left: Piece, right: Piece): boolean {
  const [a, b] = [left.token.tokenType, right.token.tokenType];
  if (b === T.Comma || b === T.Colon || (isOpening(left.token) && isClosing(right.token))) return false;
  return (
    a === T.Comma ||
    a === T.Equals ||
    a === T.Colon ||
    isOpening(left.token) ||
    isClosing(right.token) ||
    (OPERATORS.has(b) && endsTerm(left.token)) ||
    (OPERATORS.has(a) && right.spaces > 0)
  );
}

/** The tokens of a text with no syntax errors, with their spacing and those of its line breaks that are kept. */
export function piecesOf(text: string, tree: Tree): Piece[] {
  const pieces = gather(text, tree);
  const open: Group[] = [];
  let [before, code]: (Piece | undefined)[] = [];
  pieces.forEach((right, index) => {
    const left = pieces[index - 1];
    if (!left) right.breaks = 0;
    else if (isComment(left) || isComment(right)) {
      if (!isLineComment(right)) right.spaces = 1;
      if (isLineComment(left) || right.startsStatement) right.breaks ||= 1;
    } else {
      right.spaces = Number(isSpaced(before, left, right, pieces[index + 1]));
      right.breaks = right.startsStatement ? right.breaks || 1 : mayBreak(left, right) ? right.breaks : 0;
    }
    if (right.breaks > 0 && open.length > 0) open[open.length - 1].expanded = true;
    if (right.group && isOpening(right.token)) open.push(right.group);
    else if (right.group) open.pop();
    if (!isComment(right)) [before, code] = [code, right];
  });
  return pieces;
}
