import { type BrokenStatement, grouped, type LetStatement, LIMITS, type Term } from '../../../../grammar/src';
import type { Span } from '../../market/expression';
import type { Context } from './context';
import { mention } from './names';
import type { Parameters } from './parameters';
import type { Value } from './value';

/** Later stages recurse over expressions, and a chain of `let` names can double the size at each link. */
export function lowerBounded(term: Term, name: Span, context: Context): Value | undefined {
  const value = context.lower(term);
  if (!value || value.type === 'constant') return value;
  const { nodes, depth } = context.measure(value.node);
  if (nodes > LIMITS.nodes) context.tooLarge(name);
  if (depth <= LIMITS.expandedDepth) return value;
  const limit = `the limit is ${grouped(LIMITS.expandedDepth)} levels`;
  return context.error('limit', name, `this is nested too deeply once let names are expanded: ${limit}`);
}

export function lowerLet(statement: LetStatement, parameters: Parameters, context: Context): void {
  const { name } = statement;
  const value = parameters.valueOf(statement, lowerBounded(statement.value, name, context), context);
  const first = context.lets.get(name.text);
  if (first) {
    context.duplicate(name, first.at, `${mention(name.text)} is already defined`);
    // Either definition may be the one that later uses mean, so they are not judged by the first.
    first.value = undefined;
    return;
  }
  const symbol = context.declare('let', name, statement);
  symbol.value = statement.guessed ? undefined : value;
  context.lets.set(name.text, symbol);
}

/** Declares what a statement that could not be read seems to declare, so that its uses are not errors too. */
export function lowerBroken(statement: BrokenStatement, context: Context): void {
  const { keyword, declares, mentions } = statement;
  const mayDeclare = keyword === 'items' || keyword === undefined;
  for (const text of mentions) {
    context.doubtful.used.add(text);
    if (mayDeclare) context.doubtful.declared.add(text);
  }
  if (keyword === undefined || keyword === 'settings') return;
  const scope = keyword === 'items' ? context.itemNames : keyword === 'let' ? context.lets : undefined;
  for (const name of declares) {
    if (scope?.has(name.text)) continue;
    const symbol =
      keyword === 'items' ? context.declare('item', name, name) : context.declare(keyword, name, statement);
    scope?.set(name.text, symbol);
  }
}
