import { trimmed, type Call, type Chain, type Power, type Term, type Unary } from '../../../../grammar/src';
import type { Expression, Form, Operator, Span } from '../../market/expression';
import { fold, literal, type Constant } from './constant';
import type { Context } from './context';
import type { Arguments } from './entries';
import { finite, lowerNumber, nonNegative } from './expect';
import { allDefined, emptySumIf, expressionOf, isEmptySum, isValuation, ofOneType, type Value } from './value';

function combination(form: Form, operands: Expression[], at: Span, context: Context): Value {
  return { type: 'valuation', node: { kind: 'valuation', form, bundles: [], operands, at: context.place(at) } };
}

function operation(operator: Operator, operands: Expression[], at: Span, context: Context): Value {
  return { type: 'number', node: { kind: 'operation', operator, operands, at: context.place(at) } };
}

/** For operators with one or two operands. */
export function apply(operator: Operator, values: Value[], at: Span, context: Context): Value | undefined {
  if (!values.every(value => value.type === 'constant'))
    return operation(operator, values.map(expressionOf), at, context);
  return finite(fold(operator, values[0], values[1]), at, context);
}

/** For operators in which order means nothing: the constants among the operands become one. */
function gather(operator: Operator, values: Value[], at: Span, context: Context): Value | undefined {
  if (values.length === 1) return values[0];
  const operands: Expression[] = [];
  let constant: Constant | undefined;
  let place = 0;
  for (const value of values) {
    if (value.type !== 'constant') operands.push(value.node);
    else if (constant) constant = fold(operator, constant, value);
    else [constant, place] = [value, operands.length];
  }
  if (constant && !finite(constant, at, context)) return undefined;
  if (operands.length === 0) return constant;
  if (constant) operands.splice(place, 0, constant.value);
  return operation(operator, trimmed(operands), at, context);
}

/** Points at the first operand of the rarer kind, which is the likelier slip. */
function mixedKinds(terms: Term[], values: Value[], message: string, context: Context): undefined {
  const mostlyValuations = 2 * values.filter(isValuation).length >= values.length;
  return context.error('type', terms[values.findIndex(value => isValuation(value) !== mostlyValuations)], message);
}

type Summands = Pick<Chain, 'operands' | 'inverted'>;

function add({ operands, inverted }: Summands, given: Value[], at: Span, context: Context): Value | undefined {
  const values = ofOneType(given, at);
  if (!values.some(isValuation)) {
    const signed = values.map((value, index) =>
      inverted[index] ? apply('negate', [value], operands[index], context) : value,
    );
    return allDefined(signed) ? emptySumIf(values.every(isEmptySum), gather('sum', signed, at, context)) : undefined;
  }
  if (!values.every(isValuation))
    return mixedKinds(operands, values, 'a number and a valuation cannot be added or subtracted', context);

  const subtracted = operands[inverted.indexOf(true)];
  if (!subtracted) return values.length === 1 ? values[0] : combination('sum', values.map(expressionOf), at, context);
  return context.error('type', subtracted, 'a valuation cannot be subtracted: the result need not be monotone');
}

function ratio(above: Value[], below: Value[], at: Span, context: Context): Value | undefined {
  const numerator = above.length > 0 ? gather('product', above, at, context) : literal('1');
  if (!numerator || below.length === 0) return numerator;
  const denominator = gather('product', below, at, context);
  if (!denominator) return undefined;
  if (denominator.type === 'constant' && denominator.value === 0)
    return context.error('negative-value', at, 'every number must be finite, but this divides by zero');

  return apply('quotient', [numerator, denominator], at, context);
}

function lowerProduct(chain: Chain, values: Value[], context: Context): Value | undefined {
  const [above, below]: Value[][] = [[], []];
  let valuation: Value | undefined;
  for (const [index, value] of values.entries()) {
    if (!isValuation(value)) (chain.inverted[index] ? below : above).push(value);
    else if (!valuation && !chain.inverted[index]) valuation = value;
    else {
      const message = chain.inverted[index]
        ? 'nothing can be divided by a valuation'
        : 'two valuations cannot be multiplied';
      return context.error('type', chain.operands[index], message);
    }
  }
  const number = ratio(above, below, chain, context);
  if (!valuation) return emptySumIf(above.some(isEmptySum), number);
  const factor = nonNegative(number, chain, "a valuation's factor", context);
  return factor === undefined ? undefined : combination('scale', [expressionOf(valuation), factor], chain, context);
}

export function lowerChain(chain: Chain, context: Context): Value | undefined {
  const values = chain.operands.map(operand => context.lower(operand));
  if (!allDefined(values)) return undefined;
  return chain.kind === 'sum' ? add(chain, values, chain, context) : lowerProduct(chain, values, context);
}

export function lowerPower(power: Power, context: Context): Value | undefined {
  const values = [
    lowerNumber(power.base, 'the base of a power', context),
    lowerNumber(power.exponent, 'an exponent', context),
  ];
  return allDefined(values) ? apply('power', values, power, context) : undefined;
}

export function lowerNegation(negation: Unary, context: Context): Value | undefined {
  const value = lowerNumber(negation.operand, "what follows '-'", context);
  return value && apply('negate', [value], negation, context);
}

export function lowerSum(call: Call, { terms, values }: Arguments, context: Context): Value | undefined {
  if (values.length === 0) return emptySumIf(true, literal('0'));
  return allDefined(values) ? add({ operands: terms, inverted: [] }, values, call, context) : undefined;
}

export function lowerMax(call: Call, { terms, values: given }: Arguments, context: Context): Value | undefined {
  if (!allDefined(given)) return undefined;
  const values = ofOneType(given, call);
  if (!values.some(isValuation)) return emptySumIf(values.every(isEmptySum), gather('max', values, call, context));
  if (!values.every(isValuation))
    return mixedKinds(terms, values, 'max takes numbers or valuations, but not both', context);
  return values.length === 1 ? values[0] : combination('max', values.map(expressionOf), call, context);
}

export function lowerMin(call: Call, { terms, values }: Arguments, context: Context): Value | undefined {
  if (!allDefined(values)) return undefined;
  const [first, second] = values.flatMap((value, index) => (isValuation(value) ? [index] : []));
  if (first === undefined || values.length === 1)
    return emptySumIf(values.some(isEmptySum), gather('min', values, call, context));

  if (second !== undefined) {
    const message = 'min takes one valuation and a cap: the least of two valuations need not be subadditive';
    return context.error('type', terms[second], message);
  }
  const least = gather('min', values.toSpliced(first, 1), call, context);
  const cap = nonNegative(least, values.length === 2 ? terms[1 - first] : call, "a valuation's cap", context);
  return cap === undefined ? undefined : combination('cap', [expressionOf(values[first]), cap], call, context);
}
