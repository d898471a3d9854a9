// The functions of numbers alone. `min`, `max` and `sum` take valuations too, and are with the arithmetic.

import type { Call, FunctionName } from '../../../../grammar/src';
import type { Operator } from '../../market/expression';
import { ceil, floor } from '../../numerics/decimals';
import { numberText } from '../check/wording';
import { apply } from './arithmetic';
import { whole } from './constant';
import type { Context } from './context';
import type { Arguments } from './entries';
import { asNumber } from './expect';
import { rangesIn } from './ranges';
import { allDefined, type Value } from './value';

/** For a constant that the function cannot take last. The checks judge a random one over its whole support. */
function domainFault(operator: Operator, last: number): string | undefined {
  if (operator === 'mod' && last === 0) return 'the divisor of mod cannot be 0';
  if ((operator === 'log' || operator === 'log2') && last <= 0)
    return `the parameter of ${operator} must be positive, but this is ${numberText(last)}`;
  return undefined;
}

/**
 * A continuous draw never takes an end of its range, but floating point can put it there, and often for one such as
 * `beta(1, 0.1)`. Rounding would make a whole step of that, so the result is held to the steps that can be reached.
 */
function withinReach(rounded: Value | undefined, call: Call, context: Context): Value | undefined {
  if (rounded?.type !== 'number' || rounded.node.kind !== 'operation') return rounded;
  const { operator, operands } = rounded.node;
  const [reached, given] = [rounded.node, operands[0]].map(rangesIn(context));
  if (operator === 'floor' && floor(given.high) > reached.high && !reached.broken)
    return apply('min', [rounded, whole(reached.high)], call, context);
  if (operator === 'ceil' && ceil(given.low) < reached.low && !reached.broken)
    return apply('max', [rounded, whole(reached.low)], call, context);
  return rounded;
}

export function lowerFunction(call: Call, { terms, values }: Arguments, context: Context): Value | undefined {
  const operator = call.name.text as Operator & FunctionName;
  const role = `${terms.length > 1 ? 'a' : 'the'} parameter of ${operator}`;
  const numbers = values.map((value, at) => asNumber(value, terms[at], role, context));
  if (!allDefined(numbers)) return undefined;
  const last = numbers[numbers.length - 1];
  const fault = last.type === 'constant' && domainFault(operator, last.value);
  if (fault) return context.error('negative-value', terms[terms.length - 1], fault);
  const result = apply(operator, numbers, call, context);
  return operator === 'floor' || operator === 'ceil' ? withinReach(result, call, context) : result;
}
