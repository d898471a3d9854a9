import { EmbeddedActionsParser, EOF, type ParserMethod, type TokenType } from 'chevrotain';
import { Commas } from './commas';
import * as faults from './faults';
import { grouped, LIMITS, trimmed } from './limits';
import { END, TokenList, type Stretch } from './token-list';
import {
  endOf,
  isClosing,
  isEnd,
  isName,
  isOpening,
  isWord,
  nameOf,
  startsTerm,
  STATEMENT_STARTS,
  T,
  VOCABULARY,
} from './tokens';
import type { Token } from './tokens';
import type { Clause, List, ListRole, Name, Span, SyntaxFault } from './tree';

export const NO_TOKENS: Stretch = { tokens: new TokenList(''), from: 0, to: 0 };

export type Rule<Result> = ParserMethod<[], Result>;

export interface ListForm {
  open: TokenType;
  close: TokenType;
  /** An entry, in the user's words. */
  entry: string;
  starts(token: Token): boolean;
  /** Entries have the form `key: value`. */
  keyed?: boolean;
}

/** What the grammar's rules are built from: names, bracketed lists, and the ways to report and get past a fault. */
export abstract class Reader extends EmbeddedActionsParser {
  /** Faults that the parser read past by a guess. */
  guesses: SyntaxFault[] = [];
  protected depth = 0;
  /** The index of the next token to read. */
  protected position = 0;
  private tokens = NO_TOKENS.tokens;
  private limit = 0;
  protected abstract readonly clauses: Rule<Clause[]>;

  constructor() {
    super(VOCABULARY, { maxLookahead: 1, skipValidations: true });
  }

  protected begin({ tokens, from, to }: Stretch): void {
    this.reset();
    [this.tokens, this.position, this.limit, this.depth, this.guesses] = [tokens, from, to, 0, []];
  }

  /** Chevrotain reads its input through this method and the next three. */
  protected override LA(ahead: number): Token {
    const index = this.position + ahead - 1;
    return index < this.limit ? this.tokens.at(index) : END;
  }

  protected override LA_FAST(ahead: number): Token {
    return this.LA(ahead);
  }

  protected exportLexerState(): number {
    return this.position;
  }

  protected consumeToken(): void {
    this.position++;
  }

  protected typeAt(ahead: number): TokenType {
    const index = this.position + ahead - 1;
    return index < this.limit ? this.tokens.typeAt(index) : EOF;
  }

  protected at(type: TokenType, ahead = 1): boolean {
    return this.typeAt(ahead) === type;
  }

  /** The end of what has been read so far. */
  protected get end(): number {
    return this.tokens.endAt(this.position - 1);
  }

  /** Chevrotain runs each rule once without input, to record the grammar; nothing is at fault then. */
  protected require(holds: boolean, wanted: string): void {
    if (!holds && !this.RECORDING_PHASE) throw new faults.Refusal(faults.unexpected(this.LA(1), this.LA(0), wanted));
  }

  protected expect(index: number, type: TokenType, wanted: string): Token {
    this.require(this.at(type), wanted);
    return this.consume(index, type);
  }

  protected guess(fault: SyntaxFault): void {
    if (this.guesses.push(fault) > LIMITS.errors) throw new faults.Refusal(...this.guesses);
  }

  /** Call before reading one level down, and lower `depth` afterwards. */
  protected descend(): void {
    if (++this.depth <= LIMITS.nesting) return;
    throw new faults.Refusal(
      faults.faultAt(this.LA(0), `this is nested too deeply: the limit is ${LIMITS.nesting} levels`, 'limit'),
    );
  }

  /** Uses the calling rule's OR and first two CONSUMEs, so that rule must number its own from there. */
  protected readName(wanted: string): Name {
    if (this.at(T.Where)) throw new faults.Refusal(faults.reservedFault(this.LA(1)));
    this.require(isName(this.LA(1)), wanted);
    const token = this.at(T.Word) ? this.CONSUME(T.Word) : this.OR(this.spellings);
    if (this.RECORDING_PHASE) return { kind: 'name', start: 0, end: 0, text: '' };
    const name = nameOf(token);
    if (name.text === '')
      throw new faults.Refusal(faults.faultAt(token, 'there is nothing between these quotation marks'));
    if (name.text.length <= LIMITS.nameLength) return name;
    const message = `this name is too long: the limit is ${grouped(LIMITS.nameLength)} characters`;
    throw new faults.Refusal(faults.faultAt(token, message, 'limit'));
  }

  private readonly spellings = [{ ALT: () => this.CONSUME(T.Word) }, { ALT: () => this.CONSUME(T.Quoted) }];

  /** A rule for entries between brackets. `readEntry` becomes part of it. */
  protected listRule<Entry extends Span>(role: ListRole, form: ListForm, readEntry: () => Entry): Rule<List<Entry>> {
    const comma = (): Token => this.CONSUME(T.Comma);
    const opening = `'${form.open.PATTERN}'`;
    return this.RULE(`${role}List`, () => {
      const open = this.expect(0, form.open, opening);
      const entries: List<Entry>['entries'] = [];
      const commas = form.keyed || this.RECORDING_PHASE ? undefined : new Commas();
      this.descend();
      this.checkEntry(form, open);
      this.MANY(() => {
        const entry = readEntry();
        const clauses = role !== 'settings' && this.atClause() && this.SUBRULE9(this.clauses);
        entries.push(
          clauses ? { kind: 'comprehension', start: entry.start, end: this.end, role, entry, clauses } : entry,
        );
        if (!this.OPTION9(comma)) return this.checkGap(form, open);
        this.checkEntry(form, open);
        if (!this.RECORDING_PHASE && !this.at(form.close)) commas?.add(this.LA(-1), this.LA(0), this.LA(1));
      });
      const fault = commas?.fault();
      if (fault) throw new faults.Refusal(fault);
      this.depth--;
      return { start: open.startOffset, end: endOf(this.CONSUME(form.close)), entries: trimmed(entries) };
    });
  }

  /** After a whole entry. In `{ a: 1 for: 2 }` and `{a if}` the word is the next key, whose comma is missing. */
  protected atClause(): boolean {
    if (!this.at(T.Word) || this.RECORDING_PHASE) return false;
    const [word, next] = [this.LA(1), this.LA(2)];
    return isWord(word, 'for') ? isName(next) || next.tokenType === T.Where : isWord(word, 'if') && startsTerm(next);
  }

  private checkEntry(form: ListForm, open: Token): void {
    const next = this.LA(1);
    if (this.RECORDING_PHASE || next.tokenType === form.close) return;
    if (next.tokenType === T.Number && faults.splitsNumber(this.LA(-1), this.LA(0), next)) {
      const standsAlone = form.keyed ? form.starts(next) && this.colonAhead() : !/^0\d/.test(next.image);
      if (!standsAlone) throw new faults.Refusal(faults.splitNumberFault(this.LA(-1), next));
    }
    if (form.starts(next)) return;
    if (next.tokenType === T.Where) throw new faults.Refusal(faults.reservedFault(next));
    this.refuseInList(form, open, form.entry);
  }

  /** After an entry with no comma: either the list ends, or a comma was forgotten, or something else is wrong. */
  private checkGap(form: ListForm, open: Token): void {
    if (this.RECORDING_PHASE || this.at(form.close)) return;
    const [previous, next] = [this.LA(0), this.LA(1)];
    const twoNumbers = previous.tokenType === T.Number && next.tokenType === T.Number;
    const startsEntry =
      form.starts(next) && (!form.keyed || this.colonAhead()) && !(twoNumbers && /^0\d/.test(next.image));
    if (startsEntry) return this.guess(faults.missingComma(previous, next));
    if (twoNumbers) {
      throw new faults.Refusal(
        faults.faultAt(next, 'expected an operator between two numbers: thousands take no separator'),
      );
    }
    this.refuseInList(form, open, isName(next) ? "an operator such as '*'" : `',' or '${form.close.PATTERN}'`);
  }

  private refuseInList(form: ListForm, open: Token, wanted: string): void {
    if (isEnd(this.LA(1))) this.refuseUnclosed(open);
    this.require(false, isClosing(this.LA(1)) ? `'${form.close.PATTERN}' to close the '${open.image}'` : wanted);
  }

  protected refuseUnclosed(open: Token): never {
    const close = '}])'['{[('.indexOf(open.image)];
    throw new faults.Refusal(faults.faultAt(open, `this '${open.image}' is never closed: expected '${close}'`));
  }

  /** Whether a ':' comes before the next ',' or closing bracket of this level. */
  protected colonAhead(): boolean {
    for (let ahead = 1, level = 0; level >= 0 && !isEnd(this.LA(ahead)); ahead++) {
      const token = this.LA(ahead);
      if (level === 0 && (token.tokenType === T.Colon || token.tokenType === T.Comma)) return this.at(T.Colon, ahead);
      level += Number(isOpening(token)) - Number(isClosing(token));
    }
    return false;
  }

  /** In `{ {a}: low {b}: 2 }` the braces after `low` are the next row, whose comma is missing. */
  protected rowFollows(): boolean {
    if (!this.at(T.OpenBrace)) return false;
    let ahead = 2;
    while (![T.OpenBrace, T.CloseBrace, T.Colon, EOF].includes(this.typeAt(ahead))) ahead++;
    return this.at(T.CloseBrace, ahead) && this.at(T.Colon, ahead + 1);
  }

  /** Passes over bracketed groups whose shape is unknown, and returns the names in them. */
  protected skipBrackets(): Set<string> {
    const names = new Set<string>();
    const open: Token[] = [];
    while (open.length > 0 || isOpening(this.LA(1))) {
      const token = this.LA(1);
      if (isEnd(token)) this.refuseUnclosed(open[open.length - 1]);
      const fault = STATEMENT_STARTS.has(token.tokenType) ? faults.reservedFault(token) : faults.lexicalFault(token);
      if (fault) throw new faults.Refusal(fault);
      if (isName(token)) names.add(nameOf(token).text);
      this.consumeToken();
      if (isOpening(token)) {
        open.push(token);
        this.descend();
      } else if (isClosing(token)) {
        open.pop();
        this.depth--;
      }
    }
    return names;
  }
}
