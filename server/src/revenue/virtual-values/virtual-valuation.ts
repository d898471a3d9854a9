// Virtual values for markets with too many bundles to tabulate: a valuation that is nowhere below them.

import { range } from '../../market/bundle';
import type { Construct, Expression } from '../../market/expression';
import { KINDS, splitOperands } from '../../market/valuations';

/** A drawn valuation, and what it is multiplied by in a sum. */
export interface Term {
  valuation: Construct;
  factor: number;
}

/** Every number of `other` is at least this multiple of the same one of `own`, and so is every value. */
function leastRatio(own: Expression, other: Expression): number {
  if (typeof own === 'number') return own > 0 ? (other as number) / own : Infinity;
  const { form, operands } = own as Construct;
  const ratios = operands.map((operand, at) => leastRatio(operand, (other as Construct).operands[at]));
  if (form === 'scale') return ratios[0] * ratios[1] || 0;
  const { parameters, entries } = splitOperands(form, ratios);
  const amounts = parameters.filter((_, at) => KINDS[form].parameters[at].domain !== 'count');
  return amounts.concat(entries).reduce((least, ratio) => Math.min(least, ratio), Infinity);
}

/**
 * At least the sum of the terms on every bundle. The first has a factor ≥ 0. The others have factors ≤ 0, the first's
 * form, and no lower numbers.
 */
export function atLeastSum(terms: Term[]): Construct {
  const [{ valuation: own, factor }, ...others] = terms;
  const partsAt = (at: number, scaleOf: (term: Term) => number = () => 1): Term[] =>
    terms.map(term => ({ valuation: term.valuation.operands[at] as Construct, factor: term.factor * scaleOf(term) }));
  if (own.form === 'scale') return atLeastSum(partsAt(0, ({ valuation }) => valuation.operands[1] as number));

  if (!KINDS[own.form].isMaxOfSums) {
    const scale = others.reduce((sum, term) => sum + (term.factor * leastRatio(own, term.valuation) || 0), factor);
    return { ...own, form: 'scale', bundles: [], operands: [own, Math.max(0, scale)] };
  }
  // The others are worth at least the sum that is best for the first, so the entries can be combined one by one.
  const kept = splitOperands(own.form, range(own.operands.length)).parameters;
  const operands = own.operands.map((operand, at) => {
    if (kept.includes(at)) return operand;
    if (typeof operand !== 'number') return atLeastSum(partsAt(at));
    return terms.reduce((sum, term) => sum + term.factor * (term.valuation.operands[at] as number), 0);
  });
  return { ...own, operands };
}
