import { faultAt, Refusal, replacing } from './faults';
import type { Rule } from './reader';
import { TermReader } from './terms';
import { comparisonOf, isWord, startsTerm, T } from './tokens';
import type { Clause, ForClause, IfClause, Range } from './tree';

/** The rules for `for` and `if`. Their words are not tokens of their own, so gates choose between them. */
export abstract class ClauseReader extends TermReader {
  protected readonly clauses: Rule<Clause[]> = this.RULE('clauses', () => {
    const clauses: Clause[] = [];
    const depth = this.depth;
    this.MANY({
      GATE: () => this.atClause(),
      DEF: () => {
        const word = this.CONSUME(T.Word);
        if (isWord(word, 'if') && clauses.length === 0)
          throw new Refusal(faultAt(word, "an 'if' goes after a 'for', as in g[j]: 1 for j in 1..n if j != 2"));
        this.descend();
        const clause = isWord(word, 'if') ? this.SUBRULE(this.test) : this.SUBRULE(this.index);
        clauses.push({ ...clause, start: word.startOffset });
      },
    });
    if (this.at(T.Where)) {
      const advice = "put it before the 'for' for a draw in each entry, or after the bracket for one that they share";
      throw new Refusal(faultAt(this.LA(1), `'where' cannot follow 'for': ${advice}`));
    }
    this.depth = depth;
    return clauses;
  });

  /** `i in 1..n` */
  protected readonly index: Rule<ForClause> = this.RULE('index', (): ForClause => {
    const name = this.readName('an index, as in for i in 1..n');
    this.require(isWord(this.LA(1), 'in'), "'in' and a range (as in for i in 1..n)");
    const inAt = this.CONSUME1(T.Word).startOffset;
    const range = this.SUBRULE(this.range);
    return { kind: 'for', start: name.start, end: range.end, name, range, inAt };
  });

  protected readonly range: Rule<Range> = this.RULE('range', (): Range => {
    this.require(startsTerm(this.LA(1)), 'a range (as in 1..n)');
    const from = this.SUBRULE(this.sum);
    this.expect(0, T.Dots, "'..' and the end of the range");
    const to = this.SUBRULE1(this.sum);
    return { kind: 'range', start: from.start, end: to.end, from, to };
  });

  private readonly test: Rule<IfClause> = this.RULE('test', (): IfClause => {
    const left = this.SUBRULE(this.sum);
    if (this.at(T.Equals)) throw new Refusal(replacing(this.LA(1), "a test of equality is written '=='", '=='));
    const sign = this.expect(0, T.Comparison, 'a comparison (<, <=, ==, !=, >= or >)');
    const right = this.SUBRULE1(this.sum);
    if (this.at(T.Comparison) || (this.at(T.Word) && this.LA(1).image === 'and'))
      throw new Refusal(faultAt(this.LA(1), "a test makes one comparison: for another, write another 'if'"));
    return { kind: 'if', start: left.start, end: right.end, comparison: comparisonOf(sign.image), left, right };
  });
}
