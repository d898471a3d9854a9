import { endsTerm, isClosing, isOpening, T } from '../tokens';
import { isComma, isComment, type Group, type Piece } from './pieces';

const WIDTH = 120;
const INDENT = '  ';
/** Brackets around this few tokens, such as `(10)` or `[1..4]`, gain nothing by being opened up. */
const FEW_TOKENS = 5;

interface Level {
  group?: Group;
  /** The indentation of the line with the opening bracket. */
  indent: number;
  /** Opened up here because it was too long, with each entry on a line of its own. */
  oneToALine: boolean;
}

/**
 * Keeps the line breaks that are given, and adds some where a line is too long. A stretch is measured only as far as
 * its first break, so adding breaks never makes another needed: formatting twice changes nothing.
 */
export class Layout {
  private readonly lines: string[] = [];
  private line: string[] = [];
  private column = 0;
  private indent = 0;
  private comments = { from: 0, to: 0 };
  private readonly levels: Level[] = [{ indent: 0, oneToALine: false }];

  constructor(private readonly pieces: Piece[]) {}

  print(lineBreak: string): string {
    let code: Piece | undefined;
    this.pieces.forEach((piece, index) => {
      const breaks = this.breaksBefore(index, code);
      if (breaks > 0) this.startLine(breaks, this.indentOf(index, code));
      else if (index > 0) this.write(' '.repeat(piece.spaces));
      this.write(piece.text);
      if (piece.group && isOpening(piece.token)) this.open(index, piece.group);
      else if (piece.group) this.levels.pop();
      if (isComment(piece)) return;
      code = piece;
      const { group } = this.level;
      if (group?.expanded && group.role && !isOpening(piece.token) && this.nextCode(index) === group.close)
        this.write(',');
    });
    this.startLine(1, 0);
    return this.lines.join(lineBreak) + lineBreak;
  }

  private get level(): Level {
    return this.levels[this.levels.length - 1];
  }

  private write(text: string): void {
    this.line.push(text);
    this.column += text.length;
  }

  private startLine(breaks: number, indent: number): void {
    this.lines.push(this.line.join(''));
    if (breaks > 1) this.lines.push('');
    [this.line, this.column, this.indent] = [[], 0, indent];
    this.write(INDENT.repeat(indent));
  }

  /** The first piece after `index` that is not a comment. A long run of comments is passed over only once. */
  private nextCode(index: number): number {
    if (index >= this.comments.from && index < this.comments.to) return this.comments.to;
    let next = index + 1;
    while (next < this.pieces.length && isComment(this.pieces[next])) next++;
    if (next > index + 1) this.comments = { from: index, to: next };
    return next;
  }

  private open(index: number, group: Group): void {
    const tooLong =
      !group.expanded && group.close - index > FEW_TOKENS + 1 && !this.fits(index + 1, at => at > group.close);
    group.expanded ||= tooLong;
    this.levels.push({ group, indent: this.indent, oneToALine: tooLong && (group.nested || group.role === 'rows') });
  }

  /** Whether the pieces from `start` fit on this line, as far as the next break or until `stops`. */
  private fits(start: number, stops: (index: number, level: number) => boolean): boolean {
    // One column is kept for a comma.
    let [column, level] = [this.column + 1, 0];
    for (let index = start; index < this.pieces.length && column <= WIDTH; index++) {
      const piece = this.pieces[index];
      if (piece.breaks > 0 || isComment(piece) || (index > start && stops(index, level))) break;
      column += piece.spaces + piece.text.length;
      if (isOpening(piece.token) && piece.group?.expanded) break;
      level += Number(isOpening(piece.token)) - Number(isClosing(piece.token));
    }
    return column <= WIDTH;
  }

  /** A `+`, `-`, `where`, `for` or `if` after a term: the places at which a long term is broken. */
  private isJoint(index: number): boolean {
    const type = this.pieces[index].token.tokenType;
    return (type === T.Plus || type === T.Minus || type === T.Where) && endsTerm(this.pieces[index - 1].token);
  }

  private breaksBefore(index: number, code: Piece | undefined): number {
    const [left, piece] = [this.pieces[index - 1], this.pieces[index]];
    const { group, oneToALine } = this.level;
    if (!left || (group && !group.expanded)) return 0;
    if (index === group?.close) return 1;
    if (isComment(piece)) return left === code && isOpening(left.token) ? Math.min(piece.breaks, 1) : piece.breaks;
    if (code && isOpening(code.token)) return left === code ? 1 : piece.breaks || 1;
    if (piece.breaks > 0 || isComment(left)) return piece.breaks;
    const endsEntry = (at: number, level: number): boolean =>
      level === 0 && (isComma(this.pieces[at]) || isClosing(this.pieces[at].token));
    if (isComma(left) && !isComma(piece)) return Number(oneToALine || !this.fits(index, endsEntry));
    if (!this.isJoint(index)) return 0;
    return Number(!this.fits(index, (at, level) => endsEntry(at, level) || (level === 0 && this.isJoint(at))));
  }

  /** A comment is indented like the code that follows it. */
  private indentOf(index: number, code: Piece | undefined): number {
    const { group, indent } = this.level;
    const next = isComment(this.pieces[index]) ? this.nextCode(index) : index;
    if (!group) return next === this.pieces.length || this.pieces[next].startsStatement ? 0 : 1;
    if (index === group.close) return indent;
    const startsEntry = next === group.close || (code !== undefined && (isComma(code) || isOpening(code.token)));
    return indent + (startsEntry || !group.role ? 1 : 2);
  }
}
