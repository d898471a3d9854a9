import type { TokenType } from 'chevrotain';
import { BUILTINS, opensWithSquareBracket, type Shape } from './builtins';
import { faultAt, Refusal } from './faults';
import { trimmed } from './limits';
import { Reader, type Rule } from './reader';
import { endOf, isEnd, isOpening, startsTerm, T, type Token } from './tokens';
import type { Body, Call, Chain, Key, List, Literal, Name, Pair, Range, Term } from './tree';

function literalOf(token: Token): Literal {
  let digits = token.image;
  if (digits.length > 1 && /[%\u2212]/.test(digits)) {
    const [mantissa, exponent = '0'] = digits.replace('\u2212', '-').replace(/\s?%/, '').split(/e/i);
    digits = `${mantissa}e${digits.endsWith('%') ? BigInt(exponent.slice(0, 400)) - 2n : exponent}`;
  }
  return { kind: 'number', start: token.startOffset, end: endOf(token), digits };
}

function chainFrom(kind: Chain['kind'], first: Term, end: number): Chain {
  return { kind, start: first.start, end, operands: [first], inverted: [false] };
}

/** Groups `a + b * c - d` by precedence. `signs[i]` stands before `operands[i + 1]`. */
function chainOf(operands: Term[], signs: TokenType[]): Term {
  const sum = chainFrom('sum', operands[0], operands[signs.length].end);
  const chains = [sum];
  let product: Chain | undefined;
  signs.forEach((sign, index) => {
    const operand = operands[index + 1];
    const isSum = sign === T.Plus || sign === T.Minus;
    if (isSum) product = undefined;
    else if (product) product.end = operand.end;
    else {
      product = chainFrom('product', operands[index], operand.end);
      sum.operands[sum.operands.length - 1] = product;
      chains.push(product);
    }
    (product ?? sum).operands.push(operand);
    (product ?? sum).inverted.push(sign === T.Minus || sign === T.Slash);
  });
  for (const chain of chains) [chain.operands, chain.inverted] = [trimmed(chain.operands), trimmed(chain.inverted)];
  return sum.operands.length === 1 ? sum.operands[0] : sum;
}

/**
 * The rules for numbers, distributions and valuations, loosest first. A rule costs time and stack, so the levels of
 * precedence share one, and a lone number needs none.
 */
export abstract class TermReader extends Reader {
  protected abstract readonly parameters: Rule<List<Term>>;
  protected abstract readonly among: Rule<List<Key>>;
  protected abstract readonly bodies: Record<Body['shape'], Rule<Body['list']>>;

  /** A term that stands alone, where a comma can only lead to a further variable. */
  protected readonly term: Rule<Term> = this.RULE('term', () => this.readWhere(false));
  private readonly listedTerm: Rule<Term> = this.RULE('listedTerm', () => this.readWhere(true));

  private atLoneNumber(): boolean {
    if (!this.at(T.Number)) return false;
    const next = this.typeAt(2);
    return next === T.Comma || next === T.CloseBrace || next === T.CloseSquare || next === T.CloseRound;
  }

  protected readListedTerm(): Term {
    return this.atLoneNumber() ? literalOf(this.CONSUME(T.Number)) : this.SUBRULE5(this.listedTerm);
  }

  private readWhere(inList: boolean): Term {
    let body = this.SUBRULE(this.sum);
    const depth = this.depth;
    this.MANY(() => {
      this.CONSUME(T.Where);
      this.descend();
      const bindings = [this.SUBRULE(this.binding)];
      this.MANY1({
        GATE: () => !inList || this.at(T.Tilde, 3),
        DEF: () => {
          const comma = this.CONSUME(T.Comma);
          bindings.push(this.SUBRULE1(this.binding));
          if (!inList || this.RECORDING_PHASE) return;
          throw new Refusal(faultAt(comma, "in a list, a 'where' with several variables needs parentheses around it"));
        },
      });
      body = { kind: 'where', start: body.start, end: this.end, body, bindings };
    });
    this.depth = depth;
    return body;
  }

  private readonly binding: Rule<Pair<Name>> = this.RULE('binding', () => {
    const key = this.readName('a variable, as in x ~ uniform(0, 1)');
    this.expect(0, T.Tilde, "'~' between the variable and its distribution");
    const value = this.SUBRULE(this.sum);
    return { start: key.start, end: value.end, key, value };
  });

  protected readonly sum: Rule<Term> = this.RULE('sum', () => {
    const operands = [this.readFactor(0)];
    const signs: TokenType[] = [];
    this.MANY({
      GATE: this.isOperator,
      DEF: () => {
        signs.push(this.OR(this.signs).tokenType);
        operands.push(this.readFactor(1));
      },
    });
    return signs.length === 0 || this.RECORDING_PHASE ? operands[0] : chainOf(operands, signs);
  });

  private readonly signs = [T.Plus, T.Minus, T.Star, T.Slash].map(sign => ({ ALT: () => this.CONSUME(sign) }));

  /** In `{ a: 1 *: 2 }` the star is a key whose comma is missing. */
  private readonly isOperator = (): boolean => !(this.at(T.Star) && this.at(T.Colon, 2));

  private readFactor(index: number): Term {
    return this.at(T.Number) && !this.at(T.Caret, 2)
      ? literalOf(this.CONSUME(T.Number))
      : this.subrule(index, this.factor);
  }

  private readonly factor: Rule<Term> = this.RULE('factor', (): Term => {
    this.require(startsTerm(this.LA(1)), 'a number, a distribution or a valuation');
    const base = this.OR1(this.factors);
    const exponent = this.OPTION(this.readExponent);
    return exponent ? { kind: 'power', start: base.start, end: exponent.end, base, exponent } : base;
  });

  private readonly readExponent = (): Term => {
    this.CONSUME(T.Caret);
    return this.nested(1, this.factor);
  };

  private readonly factors: { ALT(): Term }[] = [
    { ALT: () => literalOf(this.CONSUME(T.Number)) },
    { ALT: () => this.readNamed() },
    {
      ALT: () => {
        const start = this.CONSUME(T.Minus).startOffset;
        const operand = this.nested(2, this.factor);
        return { kind: 'negation', start, end: operand.end, operand };
      },
    },
    {
      ALT: () => {
        const open = this.CONSUME(T.OpenRound);
        const operand = this.nested(3, this.term);
        this.close(open, T.CloseRound, "an operator or ')'");
        return { kind: 'parentheses', start: open.startOffset, end: this.end, operand };
      },
    },
  ];

  protected nested<Result>(index: number, rule: Rule<Result>): Result {
    this.descend();
    const result = this.subrule(index, rule);
    this.depth--;
    return result;
  }

  protected close(open: Token, type: TokenType, wanted: string): void {
    if (!this.RECORDING_PHASE && isEnd(this.LA(1))) this.refuseUnclosed(open);
    this.expect(0, type, wanted);
  }

  private readNamed(): Term {
    const name = this.readName('a name');
    if (!isOpening(this.LA(1))) return name;
    const shape = name.quoted === undefined ? BUILTINS.get(name.text) : undefined;
    if (shape) return this.readCall(name, shape);
    if (this.rowFollows()) return name;
    const mentions = this.skipBrackets();
    return { kind: 'unknown-call', start: name.start, end: this.end, name, mentions };
  }

  /** The name decides what its brackets hold, which one token of lookahead cannot: hence no OR here. */
  private readCall(name: Name, shape: Shape): Call {
    const call: Call = { kind: 'call', start: name.start, end: name.end, name };
    if (shape.parentheses && this.at(T.OpenRound)) {
      if (shape.parentheses === 'items') call.among = this.SUBRULE(this.among);
      else call.parameters = this.SUBRULE(this.parameters);
    }
    const isContinuous = shape.body === 'choices' && call.parameters !== undefined;
    if (shape.body && !isContinuous) {
      const square = opensWithSquareBracket(shape.body);
      this.require(this.at(square ? T.OpenSquare : T.OpenBrace), `'${square ? '[' : '{'}' (as in ${shape.usage})`);
      call.body = { shape: shape.body, list: this.SUBRULE(this.bodies[shape.body]) } as Body;
    }
    this.require(call.body !== undefined || call.parameters !== undefined, `'(' (as in ${shape.usage})`);
    call.end = this.end;
    return call;
  }

  protected readTermOrRange(): Term | Range {
    if (this.atLoneNumber()) return this.readListedTerm();
    const from = this.readListedTerm();
    const to = this.OPTION1(this.readRangeEnd);
    return to ? { kind: 'range', start: from.start, end: to.end, from, to } : from;
  }

  private readonly readRangeEnd = (): Term => {
    this.CONSUME(T.Dots);
    return this.SUBRULE(this.sum);
  };
}
