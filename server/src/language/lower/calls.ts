import { BUILTINS, isComprehension, isFunction, writtenEntries } from '../../../../grammar/src';
import type { Call, DistributionName, FunctionName, ValuationName } from '../../../../grammar/src';
import { DISTRIBUTIONS } from '../../market/distributions';
import { KINDS } from '../../market/valuations';
import { counted } from '../../numerics/counted';
import { lowerMax, lowerMin, lowerSum } from './arithmetic';
import type { Context } from './context';
import { lowerContinuous, lowerEmpirical } from './distributions';
import { type Arguments, lowerArguments } from './entries';
import { lowerFunction } from './functions';
import { lowerChoices, lowerMixture } from './mixtures';
import { lookUp } from './names';
import { lowerBody, lowerValuation } from './valuations';
import type { Value } from './value';

type Lowering = (call: Call, given: Arguments, context: Context) => Value | undefined;

/** `some` is at least one. */
type Count = number | 'some' | 'any';
type Signature = [parameters: Count, lower: Lowering];

const FUNCTION_SIGNATURES: Record<FunctionName, Signature> = {
  min: ['some', lowerMin],
  max: ['some', lowerMax],
  sum: ['any', lowerSum],
  sqrt: [1, lowerFunction],
  exp: [1, lowerFunction],
  log: [1, lowerFunction],
  log2: [1, lowerFunction],
  floor: [1, lowerFunction],
  ceil: [1, lowerFunction],
  abs: [1, lowerFunction],
  mod: [2, lowerFunction],
};

function signatureOf(name: string): Signature {
  if (isFunction(name)) return FUNCTION_SIGNATURES[name];
  if (name in DISTRIBUTIONS) return [DISTRIBUTIONS[name as DistributionName].parameters.length, lowerContinuous];
  return [KINDS[name as ValuationName].parameters.length, lowerValuation];
}

function hasCount({ name, parameters }: Call, given: number, count: Count, context: Context): boolean {
  if (count === 'any' || (count === 'some' ? given > 0 : given === count)) return true;
  const wanted = count === 'some' ? 'at least 1 parameter' : counted(count, 'parameter');
  const message = `${name.text} takes ${wanted}, not ${given}: write ${BUILTINS.get(name.text)?.usage}`;
  context.error('bad-parameter', parameters ?? name, message);
  return false;
}

/** The path and the header are texts, so they are not lowered as other parameters are. */
function lowerDataColumn(call: Call, context: Context): Value | undefined {
  const terms = writtenEntries(call.parameters);
  const generated = call.parameters?.entries.find(isComprehension);
  if (generated) return context.error('bad-parameter', generated, "empirical takes a path and a column, with no 'for'");
  if (hasCount(call, terms.length, 2, context)) return lowerEmpirical(call, terms, context);
  for (const term of terms) if (term.kind === 'name') context.refer(lookUp(term.text, context), term);
  return undefined;
}

export function lowerCall(call: Call, context: Context): Value | undefined {
  if (call.body?.shape === 'chances') return lowerMixture(call, call.body.list, context);
  if (call.body?.shape === 'choices') return lowerChoices(call, call.body.list, context);
  if (call.name.text === 'empirical') return lowerDataColumn(call, context);
  const [count, lower] = signatureOf(call.name.text);
  const given = lowerArguments(call.parameters, context);
  if (given && hasCount(call, given.terms.length, count, context)) return lower(call, given, context);
  // The names inside are still uses.
  lowerBody(call, context);
  return undefined;
}
