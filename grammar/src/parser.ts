import { ClauseReader } from './clauses';
import { faultAt, missingComma, Refusal, replacing, unexpected } from './faults';
import { NO_TOKENS, type Rule } from './reader';
import type { Stretch } from './token-list';
import { isEnd, isName, isWord, spanOfToken, startsTerm, T, type Token } from './tokens';
import type { BuyerStatement, Declared, Domain, Key, List, Name, Pair, PlainList, Range } from './tree';
import type { Span, Statement, SyntaxFault, Term, Weights } from './tree';

const BRACES = { open: T.OpenBrace, close: T.CloseBrace };
const SQUARE = { open: T.OpenSquare, close: T.CloseSquare };
const ROUND = { open: T.OpenRound, close: T.CloseRound };
const KEYS = { entry: 'an item', starts: (token: Token) => isName(token) || token.tokenType === T.Star };
const TERMS = { entry: 'a value', starts: startsTerm };
const opensBraces = (token: Token): boolean => token.tokenType === T.OpenBrace;

export interface Reading {
  statement?: Statement;
  faults: SyntaxFault[];
  /** The index of the first token that was not read. */
  stop: number;
}

/** The rules for lists and statements. */
class StatementParser extends ClauseReader {
  private readKey(): Key {
    return this.at(T.Word) ? this.readItem() : this.OR1(this.keys);
  }

  private readItem(): Key {
    const name = this.readName('an item');
    const index = this.OPTION(this.readIndex);
    return index ? { kind: 'indexed', start: name.start, end: this.end, name, index } : name;
  }

  private readonly keys: { ALT(): Key }[] = [
    { ALT: () => this.readItem() },
    { ALT: () => ({ kind: 'star', ...spanOfToken(this.CONSUME(T.Star)) }) },
  ];

  private readonly readIndex = (): Term | Range => {
    const open = this.CONSUME(T.OpenSquare);
    this.descend();
    const index = this.readTermOrRange();
    this.depth--;
    this.close(open, T.CloseSquare, "'..' or ']'");
    return index;
  };

  private readPair<Left extends Span>(key: Left, wanted: string): Pair<Left> {
    this.expect(0, T.Colon, wanted);
    const value = this.readListedTerm();
    return { start: key.start, end: value.end, key, value };
  }

  private readonly bundle: Rule<List<Key>> = this.listRule('bundle', { ...BRACES, ...KEYS }, () => this.readKey());
  protected readonly among: Rule<List<Key>> = this.listRule('among', { ...ROUND, ...KEYS }, () => this.readKey());
  protected readonly parameters = this.listRule('parameters', { ...ROUND, ...TERMS }, () => this.readListedTerm());
  private readonly weights: Rule<Weights> = this.listRule('weights', { ...BRACES, ...KEYS, keyed: true }, () =>
    this.readPair(this.readKey(), "':' and the item's value"),
  );
  private readonly settings = this.listRule(
    'settings',
    { ...BRACES, entry: 'a setting', starts: isName, keyed: true },
    () => this.readPair(this.readName('a setting'), "':' and the setting's value"),
  ) as Rule<PlainList<Pair<Name>>>;

  protected readonly bodies = {
    weights: this.weights,
    clauses: this.listRule(
      'clauses',
      { ...SQUARE, entry: 'weights in braces (as in { a: 1 })', starts: opensBraces },
      () => this.SUBRULE(this.weights),
    ),
    rows: this.listRule(
      'rows',
      { ...BRACES, entry: 'a bundle in braces (as in {a, b}: 3)', starts: opensBraces, keyed: true },
      () => this.readPair(this.SUBRULE(this.bundle), "':' and the bundle's value"),
    ),
    counts: this.listRule('counts', { ...SQUARE, ...TERMS }, () => this.readListedTerm()),
    parts: this.listRule('parts', { ...SQUARE, ...TERMS, entry: 'a valuation' }, () => this.readListedTerm()),
    chances: this.listRule('chances', { ...BRACES, ...TERMS, entry: 'a probability', keyed: true }, () =>
      this.readPair(this.SUBRULE(this.sum), "':' (as in mixture { 1/4: 8, 3/4: 2 })"),
    ),
    choices: this.listRule('choices', { ...BRACES, ...TERMS }, () => this.readTermOrRange()),
  };

  private readonly declared: Rule<Declared> = this.RULE('declared', () => {
    const name: Name = this.readName('a name');
    if (this.atIndex(1)) throw new Refusal(faultAt(this.LA(2), 'a group of items needs no index: write g[1..n]'));
    const range = this.OPTION(this.readIndex);
    if (this.RECORDING_PHASE || !range) return { start: name.start, end: name.end, name };
    if (range.kind === 'range') return { start: name.start, end: this.end, name, range };
    const fix = { title: 'Number the group from 1', at: { start: range.start, end: range.start }, text: '1..' };
    const at = { start: range.start, end: range.end };
    throw new Refusal({ code: 'syntax', message: 'a group is declared with a range, as in band[1..4]', at, fix });
  });

  /** Whether `[i in` starts that many tokens ahead. */
  private atIndex(ahead: number): boolean {
    return this.at(T.OpenSquare, ahead) && isName(this.LA(ahead + 1)) && isWord(this.LA(ahead + 2), 'in');
  }

  private readonly indexedBuyer: Rule<Pick<BuyerStatement, 'declared' | 'index'>> = this.RULE('indexedBuyer', () => {
    const name = this.readName('a name');
    const open = this.CONSUME(T.OpenSquare);
    const index = this.nested(0, this.index);
    this.close(open, T.CloseSquare, "']'");
    return { declared: { start: name.start, end: this.end, name, range: index.range }, index };
  });

  private readDomain(): Domain {
    const start = this.CONSUME(T.Word).startOffset;
    if (this.at(T.OpenBrace))
      return { shape: 'choices', start, list: this.SUBRULE(this.bodies.choices), end: this.end };
    this.require(this.at(T.OpenRound), 'the values to try (as in { 2..12 }) or an interval (as in (0, 1))');
    return { shape: 'parameters', start, list: this.SUBRULE(this.parameters), end: this.end };
  }

  private readonly itemList: Rule<Declared[]> = this.RULE('itemList', () => {
    const declared: Declared[] = [];
    this.require(isName(this.LA(1)) || this.at(T.Where), 'the name of an item');
    if (this.at(T.Where)) this.readName('a name');
    this.AT_LEAST_ONE({
      // A name before '=' starts a statement that lacks its keyword.
      GATE: () => declared.length === 0 || !this.at(T.Equals, 2),
      DEF: () => {
        declared.push(this.SUBRULE(this.declared));
        const comma = this.OPTION(() => this.CONSUME(T.Comma));
        if (!this.RECORDING_PHASE) this.checkItemGap(comma);
      },
    });
    return declared;
  });

  private checkItemGap(comma: Token | undefined): void {
    const next = this.LA(1);
    if (comma && isEnd(next)) this.guess(replacing(comma, "expected the name of an item after ','", ''));
    else if (comma && this.at(T.Where)) this.readName('a name');
    else if (comma) this.require(isName(next), 'the name of an item');
    else if (isName(next) && !this.at(T.Equals, 2)) this.guess(missingComma(this.LA(0), next));
    else if (this.at(T.Minus)) throw new Refusal(faultAt(next, "a name with '-' in it needs double quotes"));
  }

  private readonly statement: Rule<Statement> = this.RULE('statement', () => {
    const start = this.LA(1).startOffset;
    return this.OR1<Statement>([
      {
        ALT: () => {
          this.CONSUME(T.Items);
          return { kind: 'items', start, declared: this.SUBRULE(this.itemList), end: this.end };
        },
      },
      {
        ALT: () => {
          this.CONSUME(T.Buyer);
          const head = this.atIndex(2) ? this.SUBRULE(this.indexedBuyer) : { declared: this.SUBRULE(this.declared) };
          this.expect(0, T.Equals, "'=' and the buyer's valuation");
          return { kind: 'buyer', start, ...head, value: this.SUBRULE(this.term), end: this.end };
        },
      },
      {
        ALT: () => {
          this.CONSUME(T.Let);
          const name = this.SUBRULE(this.label);
          this.expect(1, T.Equals, "'=' and a value");
          const value = this.SUBRULE1(this.term);
          const domain = isWord(this.LA(1), 'in') && { domain: this.readDomain() };
          return { kind: 'let', start, name, value, ...domain, end: this.end };
        },
      },
      {
        ALT: () => {
          this.CONSUME(T.Prices);
          const name = this.SUBRULE1(this.label);
          return { kind: 'prices', start, name, weights: this.SUBRULE(this.weights), end: this.end };
        },
      },
      {
        ALT: () => {
          this.CONSUME(T.Settings);
          return { kind: 'settings', start, list: this.SUBRULE(this.settings), end: this.end };
        },
      },
    ]);
  });

  private readonly label: Rule<Name> = this.RULE('label', () => this.readName('a name'));

  constructor() {
    super();
    this.performSelfAnalysis();
  }

  read(stretch: Stretch): Reading {
    this.begin(stretch);
    try {
      // Chevrotain gives undefined for a rule that fails in a way for which there is no better message.
      const statement: Statement | undefined = this.statement();
      const faults = statement ? this.guesses : [unexpected(this.LA(1), this.LA(0), 'the rest of the statement')];
      return { statement, faults, stop: this.position };
    } catch (error) {
      // Guesses made on the way may be what led here, so they are not reported.
      if (error instanceof Refusal) return { faults: error.faults, stop: stretch.to };
      throw error;
    } finally {
      // The parser outlives the text, which may be large.
      this.begin(NO_TOKENS);
    }
  }
}

let parser: StatementParser | undefined;

/** The stretch starts with a statement's keyword. */
export function readStatement(stretch: Stretch): Reading {
  return (parser ??= new StatementParser()).read(stretch);
}
