import { faultAt, missingComma, Refusal, replacing, unexpected } from './faults';
import type { Rule } from './reader';
import { TermReader } from './terms';
import { isEnd, isName, spanOfToken, startsTerm, T, type Token } from './tokens';
import type { Declared, Key, List, Name, Pair, Range, Row, Statement, SyntaxFault, Term, Weights } from './tree';

const BRACES = { open: T.OpenBrace, close: T.CloseBrace };
const SQUARE = { open: T.OpenSquare, close: T.CloseSquare };
const ROUND = { open: T.OpenRound, close: T.CloseRound };
const KEYS = { entry: 'an item', starts: (token: Token) => isName(token) || token.tokenType === T.Star };
const TERMS = { entry: 'a value', starts: startsTerm };
const opensBraces = (token: Token): boolean => token.tokenType === T.OpenBrace;

export interface Reading {
  statement?: Statement;
  faults: SyntaxFault[];
  /** The first token after a whole statement, if any is left. */
  leftOver?: Token;
}

/** The rules for lists and statements. */
class StatementParser extends TermReader {
  private readonly key: Rule<Key> = this.RULE('key', () => this.OR1(this.keys));

  private readonly keys: { ALT(): Key }[] = [
    {
      ALT: () => {
        const name = this.readName('an item');
        const index = this.OPTION(this.readIndex);
        return index ? { kind: 'indexed', start: name.start, end: this.end, name, index } : name;
      },
    },
    { ALT: () => ({ kind: 'star', ...spanOfToken(this.CONSUME(T.Star)) }) },
  ];

  private readonly readIndex = (): Term | Range => {
    const open = this.CONSUME(T.OpenSquare);
    const index = this.nested(0, this.termOrRange);
    this.close(open, T.CloseSquare, "'..' or ']'");
    return index;
  };

  private pairRule<Left extends { start: number }>(name: string, left: () => Left, wanted: string): Rule<Pair<Left>> {
    return this.RULE(name, () => {
      const key = left();
      this.expect(0, T.Colon, wanted);
      const value = this.SUBRULE1(this.listedTerm);
      return { start: key.start, end: value.end, key, value };
    });
  }

  private readonly weight = this.pairRule('weight', () => this.SUBRULE(this.key), "':' and the item's value");
  private readonly row: Rule<Row> = this.pairRule('row', () => this.SUBRULE(this.bundle), "':' and the bundle's value");
  private readonly chance = this.pairRule('chance', () => this.SUBRULE(this.sum), "':' and this probability's outcome");
  private readonly setting = this.pairRule('setting', () => this.readName('a setting'), "':' and the setting's value");

  private readonly bundle: Rule<List<Key>> = this.listRule('bundle', { ...BRACES, ...KEYS }, () => this.key);
  protected readonly among: Rule<List<Key>> = this.listRule('among', { ...ROUND, ...KEYS }, () => this.key);
  protected readonly parameters = this.listRule('parameters', { ...ROUND, ...TERMS }, () => this.listedTerm);
  private readonly weights: Rule<Weights> =
    this.listRule('weights', { ...BRACES, ...KEYS, keyed: true }, () => this.weight);
  private readonly settings =
    this.listRule('settingList', { ...BRACES, entry: 'a setting', starts: isName, keyed: true }, () => this.setting);

  protected readonly bodies = {
    weights: this.weights,
    clauses: this.listRule('clauses', {
      ...SQUARE, entry: 'weights in braces (as in { a: 1, b: 2 })', starts: opensBraces,
    }, () => this.weights),
    rows: this.listRule('rows', {
      ...BRACES, entry: 'a bundle in braces (as in {a, b}: 3)', starts: opensBraces, keyed: true,
    }, () => this.row),
    counts: this.listRule('counts', { ...SQUARE, ...TERMS }, () => this.listedTerm),
    chances: this.listRule('chances', { ...BRACES, ...TERMS, entry: 'a probability', keyed: true }, () => this.chance),
    choices: this.listRule('choices', { ...BRACES, ...TERMS }, () => this.termOrRange),
  };

  private readonly declared: Rule<Declared> = this.RULE('declared', () => {
    const name: Name = this.readName('a name');
    const range = this.OPTION(this.readIndex);
    if (this.RECORDING_PHASE || !range) return { start: name.start, end: name.end, name };
    if (range.kind === 'range') return { start: name.start, end: this.end, name, range };
    const fix = { title: 'Number the group from 1', at: { start: range.start, end: range.start }, text: '1..' };
    const at = { start: range.start, end: range.end };
    throw new Refusal({ code: 'syntax', message: 'a group is declared with a range, as in band[1..4]', at, fix });
  });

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
          const declared = this.SUBRULE(this.declared);
          this.expect(0, T.Equals, "'=' and the buyer's valuation");
          return { kind: 'buyer', start, declared, value: this.SUBRULE(this.term), end: this.end };
        },
      },
      {
        ALT: () => {
          this.CONSUME(T.Let);
          const name = this.SUBRULE(this.label);
          this.expect(1, T.Equals, "'=' and a value");
          return { kind: 'let', start, name, value: this.SUBRULE1(this.term), end: this.end };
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

  /** `tokens` start with a statement's keyword and stop before the next one. */
  read(tokens: Token[]): Reading {
    this.input = tokens;
    this.guesses = [];
    this.depth = 0;
    try {
      const statement: Statement | undefined = this.statement();
      const stop = this.errors[0]?.token;
      if (statement) return { statement, faults: this.guesses, leftOver: stop };
      return { faults: [unexpected(stop, tokens[tokens.length - 1], 'the rest of the statement')] };
    } catch (error) {
      // Guesses made on the way may be what led here, so they are not reported.
      if (error instanceof Refusal) return { faults: [error.fault] };
      throw error;
    } finally {
      this.input = [];
    }
  }
}

let parser: StatementParser | undefined;

export function readStatement(tokens: Token[]): Reading {
  return (parser ??= new StatementParser()).read(tokens);
}
