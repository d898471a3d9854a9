// The functions of numbers alone. `min`, `max` and `sum` take valuations too, and are with the arithmetic.

import type { Call, FunctionName } from '../../../../grammar/src';
import type { Operator } from '../../market/expression';
import { numberText } from '../check/wording';
import { apply } from './arithmetic';
import type { Context } from './context';
import type { Arguments } from './entries';
import { asNumber } from './expect';
import { allDefined, type Value } from './value';

/** For a constant that the function cannot take last. The checks judge a random one over its whole support. */
function domainFault(operator: Operator, last: number): string | undefined {
  if (operator === 'mod' && last === 0) return 'the divisor of mod cannot be 0';
  if ((operator === 'log' || operator === 'log2') && last <= 0)
    return `the parameter of ${operator} must be positive, but this is ${numberText(last)}`;
  return undefined;
}

export function lowerFunction(call: Call, { terms, values }: Arguments, context: Context): Value | undefined {
  const operator = call.name.text as Operator & FunctionName;
  const role = `${terms.length > 1 ? 'a' : 'the'} parameter of ${operator}`;
  const numbers = values.map((value, at) => asNumber(value, terms[at], role, context));
  if (!allDefined(numbers)) return undefined;
  const last = numbers[numbers.length - 1];
  const fault = last.type === 'constant' && domainFault(operator, last.value);
  if (fault) return context.error('negative-value', terms[terms.length - 1], fault);
  return apply(operator, numbers, call, context);
}
