// From a random valuation to a random number: v({item}), or v(M).

import { getOrCompute } from '../../numerics/memo';
import type { Construct, Expression, Node, Span } from '../expression';
import { formulaOnAll, KINDS, splitOperands } from '../valuations';
import { type Arithmetic, arithmeticOf } from '../valuations/kind';

/** The same distribution over v({item}), without the weights of the other items, whose draws would multiply the types. */
export function focus(expression: Expression, item: number, seen = new Map<Node, Expression>()): Expression {
  if (typeof expression === 'number') return expression;
  return getOrCompute(seen, expression, (): Expression => {
    const inside = (child: Expression): Expression => focus(child, item, seen);
    if (expression.kind === 'mixture') return { ...expression, options: expression.options.map(inside) };
    if (expression.kind === 'where') return { ...expression, body: inside(expression.body) };
    if (expression.kind !== 'valuation') return expression;
    const { form, bundles, operands } = expression;
    if (KINDS[form].layout !== 'weights')
      return bundles.length > 0 ? expression : { ...expression, operands: operands.map(inside) };
    let offset = KINDS[form].parameters.length;
    const kept = operands.slice(0, offset);
    const clauses = bundles.map(bundle => {
      const position = bundle.indexOf(item);
      if (position >= 0) kept.push(operands[offset + position]);
      offset += bundle.length;
      return position < 0 ? [] : [item];
    });
    return { ...expression, bundles: clauses, operands: kept };
  });
}

function arithmeticAt(at: Span): Arithmetic<Expression> {
  return arithmeticOf<Expression>(0, (operator, terms) => {
    if (operator !== 'sum' && operator !== 'max' && terms.includes(0)) return 0;
    const kept = terms.filter(term => term !== 0);
    return kept.length > 1 ? { kind: 'operation', operator, operands: kept, at } : (kept[0] ?? 0);
  });
}

function valueOfItem({ form, bundles, operands, at }: Construct, item: number): Expression | undefined {
  const arithmetic = arithmeticAt(at);
  const { layout, formula } = KINDS[form];
  const { parameters, entries } = splitOperands(form, operands);
  const byFormula = (held: Expression[][]): Expression | undefined =>
    formula?.({ parameters, entries: held }, arithmetic);
  if (layout === 'parts') {
    // A part that alone values the item is always among the best.
    const valued = entries.filter(entry => entry !== 0);
    return form === 'best' && valued.length <= 1 ? (valued[0] ?? 0) : byFormula([entries]);
  }
  if (layout === 'counts') return bundles[0].includes(item) ? (entries[0] ?? 0) : 0;
  if (layout === 'weights') {
    const owners = bundles.flat();
    const weights = entries.filter((_, position) => owners[position] === item);
    // One item counts once, at its best weight.
    return byFormula([[arithmetic.best(weights)]]) ?? arithmetic.best(weights);
  }
  const rows = bundles.flatMap((row, position) => (row.includes(item) ? [position] : []));
  if (formula) return byFormula([rows.map(row => entries[row])]);
  if (rows.length === 0) return 0;
  return rows.length === 1 && bundles[rows[0]].length === 1 ? entries[rows[0]] : undefined;
}

/** One bundle's value as a formula in the valuation's draws, given that of a construct whose parts are numbers. */
function formulaOf(
  valuation: Expression,
  ofConstruct: (node: Construct) => Expression | undefined,
): Expression | undefined {
  const seen = new Map<Node, Expression>();
  let isKnown = true;
  const inside = (node: Expression): Expression => {
    if (typeof node === 'number') return node;
    return getOrCompute(seen, node, (): Expression => {
      if (node.kind === 'mixture') {
        const options = node.options.map(inside);
        return options.every(option => option === 0) ? 0 : { ...node, options };
      }
      if (node.kind === 'where') {
        const body = inside(node.body);
        const bindings = node.bindings.map(({ id, draw }) => ({ id, draw: inside(draw) }));
        return typeof body === 'number' ? body : { ...node, bindings, body };
      }
      if (node.kind !== 'valuation') return node;
      const hasParts = KINDS[node.form].layout === 'parts';
      const value = ofConstruct(hasParts ? { ...node, operands: node.operands.map(inside) } : node);
      isKnown &&= value !== undefined;
      return value ?? 0;
    });
  };
  const value = inside(valuation);
  return isKnown ? value : undefined;
}

/** v({item}). Undefined for rows that only their kind's oracle can combine. */
export function itemValue(valuation: Expression, item: number): Expression | undefined {
  return formulaOf(valuation, node => valueOfItem(node, item));
}

/** v(M). Undefined for a kind that has no formula. */
export function wholeValue(valuation: Expression): Expression | undefined {
  return formulaOf(valuation, node => formulaOnAll(node, node.operands, arithmeticAt(node.at)));
}
