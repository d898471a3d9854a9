import { type Call, type List, type Term, type Weights } from '../../../../grammar/src';
import type { Bundle, Construct, Expression, Form, Span } from '../../market/expression';
import { KINDS } from '../../market/valuations';
import type { Context } from './context';
import { type Arguments, lowerEntries } from './entries';
import { lowerAmount, lowerParameters } from './expect';
import { lowerBundle } from './keys';
import { lowerRows } from './rows';
import { allDefined, asValuation, type Value, zeroValuation } from './value';
import { lowerWeights, type Weighted } from './weights';

function construct(call: Call, bundles: Bundle[], operands: Expression[], context: Context): Construct {
  return { kind: 'valuation', form: call.name.text as Form, bundles, operands, at: context.place(call) };
}

function lowerClause(list: Weights, context: Context): Weighted<Expression> | undefined {
  return lowerWeights(list, term => lowerAmount(term, 'a weight', context), context);
}

function lowerSymmetric(call: Call, list: List<Term>, context: Context): Construct | undefined {
  const items = call.among ? lowerBundle(call.among, context) : context.everyItem;
  const lowerEntry = (term: Term): { at: Span; value: Expression | undefined } => ({
    at: context.place(term),
    value: lowerAmount(term, "a bundle's value", context),
  });
  const entries = lowerEntries(list, lowerEntry, context);
  if (entries?.length === 0)
    return context.error('bad-parameter', call, 'symmetric needs at least the value of one item');
  if (call.among && items?.length === 0) {
    const message = 'list the items to count, or leave out the parentheses to count all';
    return context.error('bad-parameter', call.among, message);
  }
  const values = entries?.map(({ value }) => value);
  if (!items || !entries || !values || !allDefined(values)) return undefined;
  if (!call.among) context.reserve(items.length, call);
  const surplus = entries.at(items.length)?.at;
  // A family may need the entry at another index.
  if (surplus && !surplus.indexes && items.length > 0 && context.itemsAreKnown) {
    const count = items.length === 1 ? 'is only 1 item' : `are only ${items.length} items`;
    const unused = `this is never used: there ${count} to count, and the first entry is the value of one`;
    context.warn('unused', { start: surplus.start, end: list.entries[list.entries.length - 1].end }, unused);
  }
  const rows = entries.slice(0, items.length).map(({ at }) => at);
  return { ...construct(call, [items], values.slice(0, items.length), context), rows };
}

function lowerPart(term: Term, owner: string, context: Context): Expression | undefined {
  const given = context.lower(term);
  const value = given && asValuation(given, term);
  if (!value || value.type === 'valuation') return value?.node;
  return context.error('type', term, `${owner} chooses among valuations, but this is a number`);
}

export function lowerBody(call: Call, context: Context): Construct | undefined {
  switch (call.body?.shape) {
    case 'weights': {
      const clause = lowerClause(call.body.list, context);
      return clause && construct(call, [clause.items], clause.weights, context);
    }
    case 'clauses': {
      const clauses = lowerEntries(call.body.list, list => lowerClause(list, context), context);
      if (!clauses || !allDefined(clauses)) return undefined;
      const [bundles, weights] = [clauses.map(({ items }) => items), clauses.flatMap(({ weights }) => weights)];
      return construct(call, bundles, weights, context);
    }
    case 'parts': {
      const parts = lowerEntries(call.body.list, term => lowerPart(term, call.name.text, context), context);
      return parts && allDefined(parts) ? construct(call, [], parts, context) : undefined;
    }
    case 'rows':
      return lowerRows(call, call.body.list, context);
    case 'counts':
      return lowerSymmetric(call, call.body.list, context);
    default:
      return undefined;
  }
}

export function lowerValuation(call: Call, given: Arguments, context: Context): Value | undefined {
  const kind = KINDS[call.name.text as Form];
  const parameters = lowerParameters(call, given, kind.parameters, context);
  const node = lowerBody(call, context);
  if (!node || !parameters) return undefined;
  const hasParts = kind.layout === 'parts';
  // All the ways to value nothing become one, so that no other form has to allow for having no items.
  if (hasParts ? node.operands.length === 0 : node.bundles.every(bundle => bundle.length === 0))
    return zeroValuation(node.at);

  if (parameters.length > 0)
    node.operands = hasParts ? node.operands.concat(parameters) : parameters.concat(node.operands);
  return { type: 'valuation', node };
}
