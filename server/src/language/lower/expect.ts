import type { Call, Term } from '../../../../grammar/src';
import type { Expression, Span } from '../../market/expression';
import { DOMAINS, type Parameter, roleOf } from '../../market/parameter';
import { numberText } from '../check/wording';
import type { Constant } from './constant';
import type { Context } from './context';
import type { Arguments } from './entries';
import { allDefined, expressionOf, type Value } from './value';

/** In each of these, `role` names the place in the user's words, such as "a weight". */
export function asNumber(value: Value | undefined, at: Span, role: string, context: Context): Value | undefined {
  if (value?.type !== 'valuation') return value;
  return context.error('type', at, `${role} must be a number, but this is a valuation`);
}

export function lowerNumber(term: Term, role: string, context: Context): Value | undefined {
  return asNumber(context.lower(term), term, role, context);
}

export function lowerConstant(term: Term, role: string, context: Context): Constant | undefined {
  const value = lowerNumber(term, role, context);
  if (!value || value.type === 'constant') return value;
  return context.error('type', term, `${role} must be a constant, but this is random`);
}

export function lowerInteger(term: Term, role: string, context: Context): number | undefined {
  const constant = lowerConstant(term, role, context);
  if (!constant || Number.isSafeInteger(constant.value)) return constant?.value;
  const wanted = Number.isInteger(constant.value) ? 'below 2^53' : 'a whole number';
  return context.error('bad-parameter', term, `${role} must be ${wanted}, but this is ${numberText(constant.value)}`);
}

type Amount = Expression | undefined;

/** Random values pass here: the checks judge them over their whole support. */
export function nonNegative(value: Value | undefined, at: Span, role: string, context: Context): Amount {
  if (value?.type !== 'constant' || value.value >= 0) return value && expressionOf(value);
  return context.error('negative-value', at, `${role} cannot be negative, but this is ${numberText(value.value)}`);
}

export function lowerAmount(term: Term, role: string, context: Context): Amount {
  return nonNegative(lowerNumber(term, role, context), term, role, context);
}

export function finite(constant: Constant, at: Span, context: Context): Constant | undefined {
  if (Number.isFinite(constant.value)) return constant;
  const cause = Number.isNaN(constant.value)
    ? 'undefined, like 0/0 or the root of a negative number'
    : 'infinite: it divides by zero or is too large';
  return context.error('negative-value', at, `every number must be finite, but this one is ${cause}`);
}

/** The parameters of a distribution or a valuation. Random ones pass here: the checks judge their whole support. */
export function lowerParameters(
  call: Call,
  { terms, values: given }: Arguments,
  declared: Parameter[],
  context: Context,
): Expression[] | undefined {
  const values = terms.map((term, position) => {
    const role = roleOf(declared[position], call.name.text);
    const value = asNumber(given[position], term, role, context);
    const { holds, demand } = DOMAINS[declared[position].domain];
    if (value?.type !== 'constant' || holds(value.value)) return value && expressionOf(value);
    return context.error('bad-parameter', term, `${role} ${demand}, but this is ${numberText(value.value)}`);
  });
  return allDefined(values) ? values : undefined;
}
