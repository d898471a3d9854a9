import { type BuyerStatement, type Comprehension, type ForClause, LIMITS } from '../../../../grammar/src';
import { type Term, walkEntry } from '../../../../grammar/src';
import type { Expression, Node, Span } from '../../market/expression';
import type { Ends } from './clauses';
import type { Context } from './context';
import { lowerEntries } from './entries';
import { membersOf } from './items';
import { mention } from './names';
import { lowerBounded } from './statements';
import type { DeclaredSymbol } from './symbols';
import { allDefined, asValuation } from './value';

export interface LoweredBuyer {
  name: string;
  /** Its name in the `buyer` statement. */
  at: Span;
  valuation: Expression;
}

function lowerValuation({ value: term, declared }: BuyerStatement, context: Context): Node | undefined {
  const given = lowerBounded(term, declared.name, context);
  const value = given && asValuation(given, term);
  if (!value || value.type === 'valuation') return value?.node;
  const message = 'a buyer needs a valuation, but this is a number: give it to items, as in additive { *: ... }';
  return context.error('type', term, message);
}

/** `buyer b[i in A..B] = V` is lowered as `V for i in A..B` is. The ends have been worked out already. */
function comprehensionOf({ value, start, end }: BuyerStatement, index: ForClause, ends: Ends): Comprehension<Term> {
  const [from, to] = [ends.from, ends.to].map((number): Term => ({
    kind: 'number',
    start: index.range.start,
    end: index.range.end,
    digits: String(number),
  }));
  const clause = { ...index, range: { ...index.range, from, to } };
  return { kind: 'comprehension', start, end, role: 'parameters', entry: value, clauses: [clause] };
}

/** One valuation for each member, or a single one for all if the index plays no part. */
function lowerMembers(statement: BuyerStatement, ends: Ends, context: Context): (Node | undefined)[] {
  const { index } = statement;
  if (!index) return [lowerValuation(statement, context)];
  let usesIndex = false;
  const term = (part: Term): boolean => !(usesIndex ||= part.kind === 'name' && part.text === index.name.text);
  walkEntry({ entry: statement.value, role: 'parameters' }, { term });
  const copies = comprehensionOf(statement, index, usesIndex ? ends : { ...ends, to: Math.min(ends.from, ends.to) });
  return lowerEntries({ ...copies, entries: [copies] }, () => lowerValuation(statement, context), context) ?? [];
}

/** The buyers of a file, as they are declared. */
export class Buyers {
  /** Only those of statements with no fault. */
  readonly lowered: LoweredBuyer[] = [];
  private readonly names = new Map<string, DeclaredSymbol>();
  private count = 0;
  private nodes = 0;

  add(statement: BuyerStatement, context: Context): void {
    const { names = [], first = 1 } = membersOf(statement.declared, 'buyers', this.count, context) ?? {};
    this.count += names.length;
    const symbol = this.declare(statement, names, context);
    const valuations = lowerMembers(statement, { from: first, to: first + names.length - 1 }, context);
    if (!symbol || valuations.length === 0 || !allDefined(valuations) || statement.guessed) return;
    const indexes = statement.index && valuations.length > 1 && { name: statement.index.name.text, value: first };
    symbol.value = { type: 'valuation', node: valuations[0], ...(indexes && { indexes }) };
    for (const valuation of valuations) this.nodes += context.measure(valuation).nodes;
    if (this.nodes > LIMITS.nodes) context.tooLarge(statement.declared.name);
    names.forEach((name, at) => this.lowered.push({ name, at: symbol.at, valuation: valuations[at] ?? valuations[0] }));
  }

  private declare(statement: BuyerStatement, members: string[], context: Context): DeclaredSymbol | undefined {
    const { name } = statement.declared;
    const names = [name.text, ...members];
    const taken = names.find(member => this.names.has(member));
    const first = taken === undefined ? undefined : this.names.get(taken);
    if (first) return context.duplicate(name, first.at, `the buyer ${mention(taken ?? '')} is already declared`);
    const symbol = Object.assign(context.declare('buyer', name, statement), { members });
    for (const member of names) this.names.set(member, symbol);
    return symbol;
  }
}
