import { grouped, LIMITS, type Term } from '../../../../grammar/src';
import type { Index, Span } from '../../market/expression';
import type { Context } from './context';
import type { Value } from './value';

/**
 * The state while an outermost `for`, or an indexed buyer, is written out. A first pass resolves the names and gives
 * nothing a value, so that a name counts once however often it is written out, even if that is never.
 */
export class Family {
  resolving = true;
  indexes?: Index;
  /** The errors met, repeats included. */
  faults = 0;
  /** The terms that use no index, with their values once known. One node then serves for every copy. */
  private readonly invariants = new Map<Term, Value | undefined>();
  /** Scopes are numbered from the outermost. Those below `firstScope` are around the whole family. */
  private readonly firstScope: number;
  private outermostUsed = Infinity;

  constructor(
    private readonly at: Span,
    private readonly context: Context,
  ) {
    this.firstScope = context.variables.length;
  }

  noteUseOf(scope: number): void {
    if (scope >= this.firstScope) this.outermostUsed = Math.min(this.outermostUsed, scope);
  }

  isInvariant(term: Term): boolean {
    return this.invariants.has(term);
  }

  /** Counts towards the limit on what the file's families write out. */
  charge(nodes: number): void {
    if ((this.context.writtenOut += nodes) <= LIMITS.nodes) return;
    const limit = `the limit is ${grouped(LIMITS.nodes)} nodes`;
    this.context.stop(this.at, `the market is too large once this is written out: ${limit}`);
  }

  lower(term: Term): Value | undefined {
    if (this.resolving) return this.resolve(term);
    const known = this.invariants.get(term);
    const value = known ?? (this.isInvariant(term) ? this.lowerInvariant(term) : this.context.lowerTerm(term));
    const isCompound = !known && value?.type !== 'constant' && term.kind !== 'name' && term.kind !== 'parentheses';
    this.charge(value && isCompound ? LIMITS.compoundNodes : 1);
    return value;
  }

  private resolve(term: Term): undefined {
    const around = this.outermostUsed;
    this.outermostUsed = Infinity;
    this.context.lowerTerm(term);
    if (this.outermostUsed >= this.context.variables.length) this.invariants.set(term, undefined);
    this.outermostUsed = Math.min(around, this.outermostUsed);
    return undefined;
  }

  private lowerInvariant(term: Term): Value | undefined {
    const { indexes, context } = this;
    this.indexes = undefined;
    const value = context.lowerTerm(term);
    this.indexes = indexes;
    // What is lowered while muted must be lowered again, for its warnings.
    if (!context.muted || value?.type === 'constant') this.invariants.set(term, value);
    return value;
  }
}
