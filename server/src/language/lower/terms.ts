import { isFunction, type Shared, spanOf, type Term } from '../../../../grammar/src';
import type { Where } from '../../market/expression';
import { lowerChain, lowerNegation, lowerPower } from './arithmetic';
import { lowerCall } from './calls';
import { literal } from './constant';
import type { Context } from './context';
import { finite } from './expect';
import { lowerName, lowerUnknownCall, mention } from './names';
import type { DeclaredSymbol } from './symbols';
import { emptySumIf, expressionOf, isEmptySum, type Value } from './value';

export function warnIfUnused(symbol: DeclaredSymbol, context: Context): void {
  if (symbol.references.length > 0 || symbol.meant || !symbol.value || context.doubtful.used.has(symbol.name)) return;
  context.warn('unused', symbol.at, `${mention(symbol.name)} is never used`);
}

function withIndexes(value: Value, { family }: Context): Value {
  return family?.indexes ? { ...value, indexes: family.indexes } : value;
}

function lowerShared(shared: Shared, context: Context): Value | undefined {
  const scope = new Map<string, DeclaredSymbol>();
  const bindings: Where['bindings'] = [];
  let sound = true;
  context.variables.push(scope);
  for (const binding of shared.bindings) {
    const [name, draw] = [binding.key.text, context.lower(binding.value)];
    const first = scope.get(name);
    sound &&= draw !== undefined && !first;
    if (first) {
      context.duplicate(binding.key, first.at, `${mention(name)} is already a variable of this 'where'`);
      continue;
    }
    let value = draw;
    if (draw && draw.type !== 'constant') {
      const id = context.bindings.length;
      bindings.push((context.bindings[id] = { id, draw: draw.node }));
      value = { ...draw, node: { kind: 'variable', id, name, at: context.place(binding.key) } };
    }
    const facts = { value, draw: draw && withIndexes(draw, context), scope: spanOf(shared) };
    scope.set(name, context.declareLocal('variable', binding.key, binding, facts));
  }
  const body = context.lower(shared.body);
  context.variables.pop();
  for (const symbol of scope.values()) warnIfUnused(symbol, context);
  if (!body || !sound) return undefined;
  if (bindings.length === 0) return body;
  const type = body.type === 'valuation' ? 'valuation' : 'number';
  const node: Where = { kind: 'where', bindings, body: expressionOf(body), at: context.place(shared) };
  return emptySumIf(isEmptySum(body), { type, node });
}

export function lowerTerm(term: Term, context: Context): Value | undefined {
  switch (term.kind) {
    case 'number':
      return finite(literal(term.digits), term, context);
    case 'name':
      return lowerName(term, context);
    case 'parentheses':
      return context.lower(term.operand);
    case 'negation':
      return lowerNegation(term, context);
    case 'power':
      return lowerPower(term, context);
    case 'sum':
    case 'product':
      return lowerChain(term, context);
    case 'where':
      return lowerShared(term, context);
    case 'unknown-call':
      return lowerUnknownCall(term, context);
    case 'call': {
      const value = lowerCall(term, context);
      if (value && !context.values.has(term)) context.values.set(term, withIndexes(value, context));
      return value;
    }
  }
}

/** As `lowerTerm`, but gives up on whatever is random or a valuation. */
export function lowerIfConstant(term: Term, context: Context): Value | undefined {
  return term.kind === 'call' && !isFunction(term.name.text) ? undefined : lowerTerm(term, context);
}
