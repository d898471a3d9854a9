import type { FamilyWord } from './tokens';
import { isComprehension } from './tree';
import type { Clause, Comprehension, Key, List, ListRole, Name, Pair, Range, Row } from './tree';
import type { Span, Statement, Term, Weights } from './tree';

export interface Visitor {
  /** Only what touches this offset is visited. */
  around?: number;
  list?(list: List<Span>, role: ListRole): void;
  /** Returns false to leave its parts unvisited. */
  term?(term: Term): boolean | void;
  key?(key: Key): void;
  /** Returns false to leave its entry and clauses unvisited. */
  comprehension?(comprehension: Comprehension): boolean;
  /** Each place where one of these words is no name. */
  word?(word: FamilyWord, at: Span): void;
}

/** Visits each part before the parts inside it. */
class Walker {
  constructor(private readonly visitor: Visitor) {}

  private skips({ start, end }: Span): boolean {
    const { around } = this.visitor;
    return around !== undefined && (around < start || around > end);
  }

  word(word: FamilyWord, start: number): void {
    const at = { start, end: start + word.length };
    if (!this.skips(at)) this.visitor.word?.(word, at);
  }

  list(node: List<Span> | undefined, role: ListRole): void {
    if (!node || this.skips(node)) return;
    this.visitor.list?.(node, role);
    for (const entry of node.entries) {
      if (this.skips(entry)) continue;
      if (!isComprehension(entry)) this.entry(entry, role);
      else if (this.visitor.comprehension?.(entry) !== false) {
        this.entry(entry.entry, role);
        for (const clause of entry.clauses) this.clause(clause);
      }
    }
  }

  entry(node: Span, role: ListRole): void {
    if (role === 'clauses') return this.list(node as Weights, 'weights');
    if (role === 'bundle' || role === 'among') return this.key(node as Key);
    if (role === 'weights') this.key((node as Pair<Key>).key);
    else if (role === 'rows') this.list((node as Row).key, 'bundle');
    else if (role === 'chances') this.term((node as Pair<Term>).key);
    else if (role !== 'settings') return this.term(node as Term | Range);
    this.term((node as Pair<Name>).value);
  }

  clause(node: Clause): void {
    this.word(node.kind, node.start);
    if (node.kind === 'for') this.word('in', node.inAt);
    (node.kind === 'for' ? [node.range] : [node.left, node.right]).forEach(this.term);
  }

  private key(node: Key): void {
    if (this.skips(node)) return;
    this.visitor.key?.(node);
    if (node.kind === 'indexed') this.term(node.index);
  }

  readonly term = (node: Term | Range): void => {
    if (this.skips(node)) return;
    if (node.kind === 'range') return [node.from, node.to].forEach(this.term);
    if (this.visitor.term?.(node) === false) return;
    if (node.kind === 'sum' || node.kind === 'product') node.operands.forEach(this.term);
    else if (node.kind === 'negation' || node.kind === 'parentheses') this.term(node.operand);
    else if (node.kind === 'power') [node.base, node.exponent].forEach(this.term);
    else if (node.kind === 'where') [node.body, ...node.bindings.map(binding => binding.value)].forEach(this.term);
    else if (node.kind === 'call') {
      this.list(node.parameters, 'parameters');
      this.list(node.among, 'among');
      if (node.body) this.list(node.body.list, node.body.shape);
    }
  };
}

export function walk(statement: Statement, visitor: Visitor): void {
  const walker = new Walker(visitor);
  const declared =
    statement.kind === 'items' ? statement.declared : statement.kind === 'buyer' ? [statement.declared] : [];
  if (statement.kind === 'buyer' && statement.index) walker.word('in', statement.index.inAt);
  for (const { range } of declared) if (range) walker.term(range);
  if (statement.kind === 'buyer' || statement.kind === 'let') walker.term(statement.value);
  if (statement.kind === 'let' && statement.domain) {
    walker.word('in', statement.domain.start);
    walker.list(statement.domain.list, statement.domain.shape);
  }
  if (statement.kind === 'prices') walker.list(statement.weights, 'weights');
  if (statement.kind === 'settings') walker.list(statement.list, 'settings');
}

export function walkEntry({ entry, role }: Pick<Comprehension, 'entry' | 'role'>, visitor: Visitor): void {
  new Walker(visitor).entry(entry, role);
}

export function walkClause(clause: Clause, visitor: Visitor): void {
  new Walker(visitor).clause(clause);
}
