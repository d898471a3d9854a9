import { lineBreakOf } from '../../../../grammar/src';
import type { Span } from '../../market/expression';
import type { Edit } from '../problem';
import { between, type Habit, replacement } from './habit';
import type { Names } from './names';
import { CLOSING, type Token } from './tokens';
import { GRAMMAR_WORDS } from './words';

/** The tokens with indexes from `from` up to, but not including, `to`. */
export interface Run {
  from: number;
  to: number;
}

/** Reads what starts at `index`, and returns the index after it. Returns nothing if it is not for this rule. */
export type Rule = (source: Source, index: number, run: Run) => number | undefined;

const NO_TOKEN: Token = { kind: 'sign', text: '', start: -1, end: -1, startsLine: true };

/** A file's tokens, and what has been found in them so far. */
export class Source {
  /** The items declared so far. A group has its members, where the text gives their numbers. */
  readonly items = new Map<string, string[] | undefined>();
  /** Declared names with hyphens in them, which would otherwise be subtractions. */
  readonly hyphenated = new Set<string>();
  /** Whether the file sets `allow_complements`, or a correction does. */
  setsComplements: boolean;
  /** Whether the next statement prices one more item of a block that a correction has opened. */
  continuesPrices = false;
  readonly lineBreak: string;
  private lastSuffix = 1;
  private readonly counts = new Map<string, number>();

  constructor(
    readonly text: string,
    readonly tokens: Token[],
    readonly names: Names,
    readonly habits: Habit[],
  ) {
    for (const token of tokens) this.counts.set(token.text, (this.counts.get(token.text) ?? 0) + 1);
    this.lineBreak = lineBreakOf(text);
    this.setsComplements = tokens.some(token => /^"?(?:allow.?)?complements"?$/i.test(token.text));
  }

  at(index: number): Token {
    return this.tokens[index] ?? NO_TOKEN;
  }

  is(index: number, ...texts: string[]): boolean {
    return texts.includes(this.at(index).text);
  }

  occursOnce(index: number): boolean {
    return this.counts.get(this.at(index).text) === 1;
  }

  /** A name that the file does not use, nor any correction so far. */
  freshName(stem: string): string {
    let name = stem;
    while (this.counts.has(name)) name = `${stem}${++this.lastSuffix}`;
    this.counts.set(name, 1);
    return name;
  }

  isName(index: number): boolean {
    const { kind, text } = this.at(index);
    return kind === 'quoted' || (kind === 'word' && !GRAMMAR_WORDS.has(text));
  }

  endsTerm(index: number): boolean {
    const isPercent = this.is(index, '%') && this.at(index - 1).kind === 'number';
    return this.isName(index) || this.at(index).kind === 'number' || this.is(index, ')', ']', '}') || isPercent;
  }

  /** Whether nothing stands between this token and the one before. */
  isTight(index: number): boolean {
    return this.at(index - 1).end === this.at(index).start;
  }

  /** The index after this token, or after the bracket that closes it. */
  after(index: number): number {
    return (this.at(index).close ?? index) + 1;
  }

  /** The index after a call's brackets, of which it may have two pairs. */
  afterBrackets(open: number): number {
    const next = this.after(open);
    return this.opens(next) ? this.after(next) : next;
  }

  /** Whether this is a comma with digits right before and after it. */
  splitsNumber(index: number): boolean {
    const isNumber = (at: number): boolean => this.at(at).kind === 'number';
    return (
      this.is(index, ',') &&
      isNumber(index - 1) &&
      isNumber(index + 1) &&
      this.isTight(index) &&
      this.isTight(index + 1)
    );
  }

  /** The index of the first token on a later line. */
  endOfLine(index: number): number {
    let end = index + 1;
    while (!this.at(end).startsLine) end++;
    return end;
  }

  opens(index: number): boolean {
    return this.at(index).close !== undefined;
  }

  inside(open: number): Run {
    return { from: open + 1, to: this.after(open) - 1 };
  }

  /** The first index in the run, outside its brackets, that passes the test. */
  find({ from, to }: Run, test: (index: number) => boolean): number | undefined {
    for (let index = from; index < to; index = this.after(index)) if (test(index)) return index;
    return undefined;
  }

  /** The entries of a list. A new line starts one too, since its comma may be missing. */
  entries(open: number): Run[] {
    const { from, to } = this.inside(open);
    const entries = [{ from, to }];
    for (let index = from; index < to; index = this.after(index)) {
      const isSeparator = this.is(index, ',', ';');
      const startsKey = this.is(index, '{', '*') && this.is(this.after(index), ':', '=', '->', '=>');
      const starts = this.isName(index) || this.at(index).kind === 'number' || startsKey;
      if (!isSeparator && !(starts && this.at(index).startsLine && index > from && this.endsTerm(index - 1))) continue;
      entries[entries.length - 1].to = index;
      entries.push({ from: index + Number(isSeparator), to });
    }
    return entries.filter(entry => entry.from < entry.to);
  }

  span({ from, to }: Run): Span {
    return between(this.at(from), this.at(to - 1));
  }

  written(run: Run): string {
    const { start, end } = this.span(run);
    return this.text.slice(start, end);
  }

  /** A token with the spaces before it on its line. */
  withGap(index: number): Span {
    const [previous, token] = [this.at(index - 1), this.at(index)];
    const isBlank = index > 0 && /^[ \t]*$/.test(this.text.slice(previous.end, token.start));
    return { start: isBlank ? previous.end : token.start, end: token.end };
  }

  /** Makes the brackets at `open` of the given sort, and drops those at `outer` if they are others. */
  rebracket(open: number, sort: string, outer = open): Edit[] {
    const close = this.after(open) - 1;
    const dropped = outer === open ? [] : [outer, this.after(outer) - 1].map(at => replacement(this.at(at), ''));
    if (outer === open && this.is(open, sort) && this.is(close, CLOSING[sort])) return [];
    const pad = (index: number): string => (sort === '{' && this.isTight(index) ? ' ' : '');
    const lead = sort !== '(' && this.isTight(outer) && this.endsTerm(outer - 1) ? ' ' : '';
    return [
      ...dropped,
      replacement(this.at(open), lead + sort + pad(open + 1)),
      replacement(this.at(close), pad(close) + CLOSING[sort]),
    ];
  }
}
