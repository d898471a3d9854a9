import { type Comprehension, isComprehension, LIMITS, type List, type Term } from '../../../../grammar/src';
import type { Span } from '../../market/expression';
import { atEachValue, lowerClause } from './clauses';
import type { Context } from './context';
import { Family } from './family';
import { nodesPerEntry, refuseIfTooLarge } from './family-size';
import type { Value } from './value';

/** Each fault is reported once, so by this many there is little more to find. */
const MOST_FAULTS = 100;

/** Returns false to leave the remaining entries unread. */
type Visit<Entry> = (entry: Entry) => boolean | void;

function resolveNames<Entry>(comprehension: Comprehension<Entry>, visit: Visit<Entry>, context: Context): false {
  const { variables } = context;
  const depth = variables.length;
  for (const clause of comprehension.clauses) {
    const scope = new Map();
    lowerClause(clause, context);
    if (clause.kind === 'for') {
      const { start, end } = comprehension;
      scope.set(clause.name.text, context.declareLocal('index', clause.name, clause, { scope: { start, end } }));
    }
    if (variables.push(scope) > LIMITS.nesting)
      context.stop(clause, `this is nested too deeply: the limit is ${LIMITS.nesting} levels`);
  }
  visit(comprehension.entry);
  variables.length = depth;
  return false;
}

function writeOut<Entry>(comprehension: Comprehension<Entry>, visit: Visit<Entry>, context: Context): boolean {
  const { clauses, entry, role } = comprehension;
  const family = context.family!;
  if (!family.indexes) refuseIfTooLarge(comprehension as Comprehension, context);
  let sound = true;
  const from = (at: number): boolean => {
    const clause = clauses[at];
    if (family.faults >= MOST_FAULTS) return false;
    if (!clause) {
      family.charge(nodesPerEntry(role));
      return visit(entry) !== false;
    }
    const outcome = lowerClause(clause, context);
    sound &&= outcome !== undefined;
    if (!outcome) return true;
    return outcome === true ? from(at + 1) : atEachValue(outcome, () => from(at + 1), context);
  };
  return from(0) && sound;
}

/** Visits each entry that a comprehension stands for. False if it could not get through them all. */
function visitCopies<Entry>(comprehension: Comprehension<Entry>, visit: Visit<Entry>, context: Context): boolean {
  if (context.family) return (context.family.resolving ? resolveNames : writeOut)(comprehension, visit, context);
  const { clauses } = comprehension;
  const family = (context.family = new Family({ start: clauses[0].start, end: clauses.at(-1)!.end }, context));
  resolveNames(comprehension, visit, context);
  family.resolving = false;
  const sound = !context.statement.guessed && writeOut(comprehension, visit, context);
  context.family = undefined;
  return sound;
}

/**
 * Lowers each entry that a list stands for, with its indexes in scope. Undefined if the entries are not known, which
 * has then been reported. A list with more than `most` entries is sure to have a fault, so only so many are read.
 */
export function lowerEntries<Entry extends Span, Lowered>(
  list: List<Entry> | undefined,
  lower: (entry: Entry) => Lowered,
  context: Context,
  most = Infinity,
): Lowered[] | undefined {
  const lowered: Lowered[] = [];
  const keep = (entry: Entry): boolean => {
    const result = lower(entry);
    return context.family?.resolving === true || lowered.push(result) <= most;
  };
  let known = true;
  for (const entry of list?.entries ?? []) {
    if (isComprehension(entry)) known = (visitCopies(entry, keep, context) || lowered.length > most) && known;
    else lowered.push(lower(entry));
  }
  return known ? lowered : undefined;
}

/** Terms in the order given, with what each stands for. */
export interface Arguments {
  terms: Term[];
  values: (Value | undefined)[];
}

export function lowerArguments(list: List<Term> | undefined, context: Context): Arguments | undefined {
  const terms: Term[] = [];
  const lower = (term: Term): Value | undefined => {
    if (!context.family?.resolving) terms.push(term);
    return context.lower(term);
  };
  const values = lowerEntries(list, lower, context);
  return values && terms.length === values.length ? { terms, values } : undefined;
}
