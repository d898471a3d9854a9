// Counts what a comprehension will write out, so that one past the limit is refused before it is built.

import { isComprehension, isFunction, LIMITS, walkClause, walkEntry } from '../../../../grammar/src';
import type { Clause, Comprehension, ListRole, Term, Visitor } from '../../../../grammar/src';
import { getOrCompute } from '../../numerics/memo';
import { atEachValue, lowerClause } from './clauses';
import type { Context } from './context';
import { lookUp } from './names';

export const nodesPerEntry = (role: ListRole): number =>
  role === 'clauses' || role === 'rows' ? LIMITS.compoundNodes : 0;

function namesIn(clauses: Clause[]): string[] {
  const names: string[] = [];
  for (const clause of clauses)
    walkClause(clause, { term: term => void (term.kind === 'name' && names.push(term.text)) });
  return names;
}

/** As far as the text shows: it holds a draw or a valuation. */
function isRandom(entry: Term, context: Context): boolean {
  let found = false;
  const isSource = (term: Term): boolean =>
    term.kind === 'call'
      ? !isFunction(term.name.text)
      : term.kind === 'name' && (lookUp(term.text, context)?.value?.type ?? 'constant') !== 'constant';
  walkEntry({ entry, role: 'parameters' }, { term: term => !(found ||= isSource(term)) });
  return found;
}

/** What is the same for every copy of a comprehension. */
interface Layout {
  /** The clauses up to the last `for`, the names in them, and the number of terms in the tests after them. */
  loops: Clause[];
  loopNames: Set<string>;
  testNodes: number;
  /** The names in all its clauses, and in those inside its entry. */
  names: Set<string>;
  /** The nodes in one entry, apart from the comprehensions inside it. Found when an entry first exists. */
  entry?: { nodes: number; inner: Comprehension[] };
}

class Counter {
  private readonly layouts = new Map<Comprehension, Layout>();

  constructor(private readonly context: Context) {}

  count(comprehension: Comprehension, copies: number): void {
    const { context } = this;
    const family = context.family!;
    const layout = getOrCompute(this.layouts, comprehension, () => this.layoutOf(comprehension));
    if (layout.testNodes > 0) {
      // The number of tests alone may settle it, with none of them made.
      const before = context.writtenOut;
      this.loop(layout.loops, layout.loopNames, copies, times => family.charge(times * layout.testNodes));
      context.writtenOut = before;
    }
    this.loop(comprehension.clauses, layout.names, copies, times => {
      const { nodes, inner } = (layout.entry ??= this.entryOf(comprehension));
      family.charge(times * nodes);
      for (const each of inner) this.count(each, times);
    });
  }

  /** An index that is not among `names` changes no count, so its values are multiplied out and not gone through. */
  private loop(clauses: Clause[], names: Set<string>, copies: number, reach: (times: number) => void, at = 0): void {
    const { context } = this;
    const clause = clauses[at];
    if (!clause) return reach(copies);
    const before = context.writtenOut;
    const outcome = lowerClause(clause, context);
    context.family!.charge((copies - 1) * (context.writtenOut - before));
    if (!outcome) return;
    if (outcome === true) return this.loop(clauses, names, copies, reach, at + 1);
    const { name, from, to } = outcome;
    const last = names.has(name.text) ? to : Math.min(from, to);
    const times = last === to ? copies : copies * (to - from + 1);
    atEachValue({ name, from, to: last }, () => this.loop(clauses, names, times, reach, at + 1), context);
  }

  private layoutOf(comprehension: Comprehension): Layout {
    const { clauses } = comprehension;
    const loops = clauses.slice(0, clauses.findLastIndex(({ kind }) => kind === 'for') + 1);
    let testNodes = 0;
    for (const test of clauses.slice(loops.length))
      walkClause(test, { term: term => ++testNodes > 0 && !this.context.family!.isInvariant(term) });
    const all = [clauses];
    walkEntry(comprehension, { comprehension: inner => all.push(inner.clauses) > 0 });
    return { loops, testNodes, loopNames: new Set(namesIn(loops)), names: new Set(namesIn(all.flat())) };
  }

  private entryOf(comprehension: Comprehension): NonNullable<Layout['entry']> {
    const { context } = this;
    const inner: Comprehension[] = [];
    let nodes = nodesPerEntry(comprehension.role);
    const visitor: Visitor = {
      comprehension(each) {
        inner.push(each);
        return false;
      },
      list({ entries }, role) {
        nodes += nodesPerEntry(role) * entries.filter(entry => !isComprehension(entry)).length;
      },
      key(key) {
        const items =
          key.kind === 'star' ? context.everyItem : key.kind === 'name' && context.itemNames.get(key.text)?.items;
        nodes += items ? items.length : 1;
      },
      term(term) {
        const value = term.kind === 'name' ? lookUp(term.text, context)?.value : undefined;
        if (value && value.type !== 'constant') nodes += context.measure(value.node).nodes;
        else nodes += term.kind !== 'parentheses' && isRandom(term, context) ? LIMITS.compoundNodes : 1;
      },
    };
    walkEntry(comprehension, visitor);
    return { nodes, inner };
  }
}

export function refuseIfTooLarge(comprehension: Comprehension, context: Context): void {
  const { writtenOut, muted } = context;
  context.muted = true;
  new Counter(context).count(comprehension, 1);
  Object.assign(context, { writtenOut, muted });
}
