import { grouped, type Indexed, LIMITS, type Name, spanOf, type Statement, type Term } from '../../../../grammar/src';
import { childrenOf } from '../../market/expression';
import type { Bundle, Expression, Listed, Node, Span, Where } from '../../market/expression';
import type { Code, Fix, Problem, Related } from '../problem';
import type { Family } from './family';
import { type DeclaredSymbol, newSymbol, type SymbolKind } from './symbols';
import type { Value } from './value';

/** Reads a column of a data file, by header or by position from 1. The path is as the market's file gives it. */
export type ColumnReader = (path: string, column: string | number) => { values: Float64Array } | { error: string };

type Details = Pick<Problem, 'fixes' | 'related' | 'inCall'>;

/** Thrown at a limit that leaves no point in reading on. */
export class Stop {}

/** Runs `work`, and says whether it got to the end. */
export function untilStopped(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (error instanceof Stop) return false;
    throw error;
  }
}

export interface Measure {
  nodes: number;
  depth: number;
}

/** The state of one pass over a file: names in scope, problems found, and how much has been built. */
export class Context {
  readonly problems: Problem[] = [];
  readonly symbols: DeclaredSymbol[] = [];
  readonly dataFiles = new Set<string>();
  /** For hovers: what each call came to first, the items that each computed index covers, and every variable's draw. */
  readonly values = new Map<Term, Value>();
  readonly selections = new Map<Indexed, Bundle | Set<number>>();
  readonly bindings: Where['bindings'] = [];

  /** The items declared so far, and every item of the file, which is what `*` stands for. */
  readonly items: string[] = [];
  everyItem: Bundle = [];
  everyName: readonly string[] = [];
  /** False when a declaration of items is at fault, so that `everyItem` may be short. */
  itemsAreKnown = true;
  readonly itemNames = new Map<string, DeclaredSymbol>();
  /** For a member's full name, such as `band[2]`: its group and its index. */
  readonly members = new Map<string, { group: DeclaredSymbol; item: number }>();
  readonly lets = new Map<string, DeclaredSymbol>();
  /** The scopes of `where` variables and of indexes, outermost first. */
  readonly variables: Map<string, DeclaredSymbol>[] = [];
  /** Every `let` name and item of the file, to tell "too early" from "unknown". */
  readonly later = { lets: new Map<string, Name>(), items: new Map<string, Name>() };
  /** Declarations that were reported as coming after a use. Moving one up mends all its uses. */
  readonly early = new Set<Name>();
  /** Names in text that could not be read, which may have been declared or used there. */
  readonly doubtful = { declared: new Set<string>(), used: new Set<string>() };
  /** For a name that is at fault wherever it is used: the uses so far, which share one problem. */
  private readonly repeats = new Map<string, Related[]>();
  /** Ranges and data columns, so that many uses share one pair of arrays. */
  readonly listings = new Map<string, Listed>();

  /** In a file that declares no items, which is one mistake: the names that it uses as items. */
  withoutItems?: Set<string>;

  statement: Statement = { kind: 'items', start: 0, end: 0, declared: [] };
  /** While true nothing is reported: the statement already has a syntax error. */
  muted = false;
  family?: Family;
  /** The nodes that families have written out so far. */
  writtenOut = 0;

  private readonly locals = new Map<Name, DeclaredSymbol>();
  private readonly toldInFamilies = new Set<string>();
  private errorCount = 0;
  private built = 0;
  private readonly measures = new Map<Node, Measure>();

  constructor(
    readonly text: string,
    /** Lowers a term of any kind; the parts call back through it. */
    private readonly lowerAny: (term: Term, context: Context) => Value | undefined,
    readonly readColumn?: ColumnReader,
  ) {}

  lower(term: Term): Value | undefined {
    return this.family ? this.family.lower(term) : this.lowerAny(term, this);
  }

  /** As `lower`, with no regard to a family. */
  lowerTerm(term: Term): Value | undefined {
    return this.lowerAny(term, this);
  }

  /** A plain copy of a span, which inside a family has the indexes too. */
  place(at: Span): Span {
    const indexes = at.indexes ?? this.family?.indexes;
    return indexes ? { start: at.start, end: at.end, indexes } : spanOf(at);
  }

  /** A family's first pass finds only unknown names, and a problem in many copies of one text is told once. */
  private isWorthTelling(code: Code, at: Span): boolean {
    const { family } = this;
    if (this.muted || (family?.resolving && code !== 'unknown-name')) return false;
    if (family && code !== 'unused') family.faults++;
    if (!family && !at.indexes) return true;
    const before = this.toldInFamilies.size;
    return this.toldInFamilies.add(`${code} ${at.start} ${at.end}`).size > before;
  }

  /** Returns undefined, which is also what a term at fault lowers to. */
  error(code: Code, at: Span | Term, message: string, details?: Details): undefined {
    // A let that fits none of its uses is one mistake.
    const name = 'kind' in at && at.kind === 'name' ? at.text : '';
    if (!details && this.lets.has(name) && !this.variables.some(scope => scope.has(name)))
      return this.errorOnce(`${code} ${name}`, code, at, message);

    return this.isWorthTelling(code, at) ? this.report(code, at, message, details) : undefined;
  }

  private report(code: Code, span: Span, message: string, details?: Details): undefined {
    const at = this.place(span);
    // An edit that suits one copy of a text would change all the others too.
    this.problems.push({ code, severity: 'error', message, at, ...details, ...(at.indexes && { fixes: undefined }) });
    if (++this.errorCount > LIMITS.errors) throw new Stop();
    return undefined;
  }

  /** Reports the first use of `cause`, and adds each later one to that report. */
  errorOnce(cause: string, code: Code, at: Span, message: string, fixes?: (uses: Span[]) => Fix[]): undefined {
    if (!this.isWorthTelling(code, at)) return undefined;
    const known = this.repeats.get(cause);
    if (known) return void (known.length < LIMITS.errors && known.push({ at: spanOf(at), message: 'also here' }));
    const related: Related[] = [];
    this.repeats.set(cause, related);
    return this.report(code, at, message, {
      related,
      fixes: fixes && (() => fixes([at, ...related.map(use => use.at)])),
    });
  }

  warn(code: Code, at: Span, message: string): void {
    if (this.problems.length - this.errorCount >= LIMITS.errors || !this.isWorthTelling(code, at)) return;
    this.problems.push({ code, severity: 'warning', message, at: spanOf(at) });
  }

  duplicate(at: Span, first: Span, message: string): undefined {
    return this.error('duplicate', at, message, { related: [{ at: spanOf(first), message: 'the first one' }] });
  }

  stop(at: Span, message: string): never {
    this.family = undefined;
    this.report('limit', at, message);
    throw new Stop();
  }

  declare(kind: SymbolKind, name: Name, extent: Span): DeclaredSymbol {
    const symbol = newSymbol(kind, name, extent);
    this.symbols.push(symbol);
    return symbol;
  }

  /** A variable or an index. The copies that a family writes out share one declaration, which keeps the first's values. */
  declareLocal(kind: SymbolKind, name: Name, extent: Span, facts: Partial<DeclaredSymbol>): DeclaredSymbol {
    const declared = this.locals.get(name);
    if (declared) return { ...(declared.value ? declared : Object.assign(declared, facts)), ...facts };
    const symbol = Object.assign(this.declare(kind, name, extent), facts);
    if (this.family) this.locals.set(name, symbol);
    return symbol;
  }

  refer(symbol: DeclaredSymbol | undefined, name: Name): void {
    if (this.family?.resolving !== false) symbol?.references.push(name);
  }

  /** Call before building `count` entries, since a few characters such as `*` can stand for thousands. */
  reserve(count: number, at: Span): void {
    this.built += count;
    if (this.built > LIMITS.nodes) this.tooLarge(at);
  }

  tooLarge(at: Span): never {
    const message = `the market is too large: the limit is ${grouped(LIMITS.nodes)} nodes once names and groups are expanded`;
    this.stop(at, message);
  }

  /** The size of the expression with every shared part written out. */
  measure(expression: Expression): Measure {
    if (typeof expression === 'number') return { nodes: 1, depth: 0 };
    let measure = this.measures.get(expression);
    if (measure) return measure;
    measure = { nodes: 1, depth: 1 };
    let last: Expression = 0;
    let inner = this.measure(last);
    for (const child of childrenOf(expression)) {
      if (child !== last) inner = this.measure((last = child));
      measure.nodes += inner.nodes;
      measure.depth = Math.max(measure.depth, inner.depth + 1);
    }
    this.measures.set(expression, measure);
    return measure;
  }

  source(at: Span): string {
    return this.text.slice(at.start, at.end);
  }
}
