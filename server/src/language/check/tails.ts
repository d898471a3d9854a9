import { DISTRIBUTIONS } from '../../market/distributions';
import { childrenOf, type Construct, type Expression, type Operation, type Plain } from '../../market/expression';
import { applyToIntervals, isBounded, singleton } from '../../market/interval';
import {
  heaviest,
  LIGHT,
  type Tail,
  type TailFacts,
  tailOfLeast,
  tailOfProduct,
  UNKNOWN,
  unsure,
} from '../../market/tail';
import { KINDS, splitOperands } from '../../market/valuations';
import type { Problem } from '../problem';
import { rangeOf } from './numbers/range';
import { freeVariables, property, type Property, type Scope, valueProperty } from './scope';
import { isAlwaysAtLeast } from './values';

function factsIn(scope: Scope): TailFacts {
  return {
    rangeOf: number => rangeOf(scope, number),
    tailOf: expression => tailOf(scope, expression),
    tailOfReciprocal: number => tailOfReciprocal(scope, number),
    tailOfExp: number => tailOfExp(scope, number, 1),
    readsVariables: expression => freeVariables(scope, expression).size > 0,
    fillsRange: number => fillsRange(scope, number),
    shareVariables: expressions => shareVariables(scope, expressions),
  };
}

function fillsRange(scope: Scope, number: Expression): boolean {
  return typeof number === 'number' || number.kind !== 'operation' || freeVariables(scope, number).size === 0;
}

/** The tail of x^power, for a positive power. */
function raised(tail: Tail, power: number): Tail {
  return { ...tail, order: tail.order / power };
}

function shareVariables(scope: Scope, operands: readonly Expression[]): boolean {
  const ids = operands
    .flatMap(operand => {
      const closed = scope.close(operand);
      return closed !== operand && typeof closed === 'object' && closed.kind === 'where' ? closed.bindings : [];
    })
    .map(binding => binding.id);
  return new Set(ids).size < ids.length;
}

const tailOfReciprocal: Property<Tail> = valueProperty(
  () => LIGHT,
  (scope, node) => {
    const { low, high, whole } = rangeOf(scope, node);
    if (low > 0 || high < 0 || whole || node.kind === 'listed') return LIGHT;
    if (node.kind === 'continuous') return DISTRIBUTIONS[node.family].tailOfReciprocal(node, factsIn(scope));
    if (node.kind === 'operation' && node.operator === 'exp') return tailOfExp(scope, node.operands[0], -1);
    const worst = heaviest(childrenOf(node).map(child => tailOfReciprocal(scope, child)));
    if (node.kind !== 'operation' || !isContinuous(scope, node)) return worst;
    if (node.operator === 'product' || node.operator === 'negate' || node.operator === 'abs') return worst;
    if (node.operator === 'sqrt') return raised(worst, 1 / 2);
    return { order: Math.min(1, worst.order), sure: false, at: node.at };
  },
);

const isContinuous: Property<boolean> = property(
  () => false,
  (scope, node) =>
    node.kind === 'continuous' ||
    (node.kind === 'variable' ? [scope.drawOf(node.id)] : childrenOf(node)).some(child => isContinuous(scope, child)),
);

type Sign = 1 | -1;

const opposite = (sign: Sign): Sign => -sign as Sign;

/** The tail of e^(c·x), for a factor c that does not depend on x and lies between `low` and `high`. */
function tailOfScaledExp(scope: Scope, number: Expression, low: number, high: number): Tail {
  return heaviest([
    high > 0 ? raised(tailOfExp(scope, number, 1), high) : LIGHT,
    low < 0 ? raised(tailOfExp(scope, number, -1), -low) : LIGHT,
  ]);
}

/** For a product or a quotient in which one factor alone is unbounded. */
function tailOfExpOfProduct(scope: Scope, { operator, operands }: Operation, sign: Sign): Tail | undefined {
  const place = operator === 'quotient' ? 0 : operands.findIndex(operand => !isBounded(rangeOf(scope, operand)));
  if (place < 0) return undefined;
  const others = operands.toSpliced(place, 1);
  const factor = applyToIntervals(operator, [singleton(sign), ...others.map(other => rangeOf(scope, other))]);
  if (!isBounded(factor) || isBounded(rangeOf(scope, operands[place]))) return undefined;
  const tail = tailOfScaledExp(scope, operands[place], factor.low, factor.high);
  return shareVariables(scope, operands) || !others.every(other => fillsRange(scope, other)) ? unsure(tail) : tail;
}

/** For e^(x^power). A root makes an exponential tail light, and a higher power leaves it no moment. */
function tailOfExpOfPower(scope: Scope, base: Expression, power: Expression): Tail | undefined {
  if (typeof power !== 'number' || power <= 0 || rangeOf(scope, base).low < 0) return undefined;
  const tail = tailOfExp(scope, base, 1);
  if (power === 1) return tail;
  if (power < 1) return tail.order > 0 ? LIGHT : undefined;
  return tail.order < Infinity ? { ...tail, order: 0 } : undefined;
}

function tailOfExpOfOperation(scope: Scope, node: Operation, sign: Sign): Tail | undefined {
  const { operator, operands } = node;
  const [first, second] = operands;
  const tails = (): Tail[] => operands.map(operand => tailOfExp(scope, operand, sign));
  switch (operator) {
    case 'sum':
      return tailOfProduct(tails(), shareVariables(scope, operands));
    case 'product':
    case 'quotient':
      return tailOfExpOfProduct(scope, node, sign);
    case 'negate':
      return tailOfExp(scope, first, opposite(sign));
    case 'min':
    case 'max':
      return (operator === 'max') === sign > 0
        ? heaviest(tails())
        : tailOfLeast(tails(), shareVariables(scope, operands));
    case 'floor':
    case 'ceil':
      return tailOfExp(scope, first, sign);
    case 'abs':
      return tailOfScaledExp(scope, first, -1, 1);
    case 'mod':
      return unsure(tailOfExp(scope, second, sign));
    case 'log':
    case 'log2':
      return raised((sign > 0 ? tailOf : tailOfReciprocal)(scope, first), operator === 'log' ? 1 : Math.LOG2E);
    case 'sqrt':
    case 'power':
      return tailOfExpOfPower(scope, first, second ?? 1 / 2);
    case 'exp':
      return undefined;
  }
}

function tailOfExpOfNode(scope: Scope, node: Plain, sign: Sign): Tail {
  const { low, high } = rangeOf(scope, node);
  if (sign > 0 ? high < Infinity : low > -Infinity) return LIGHT;
  if (node.kind === 'mixture') return heaviest(node.options.map(option => tailOfExp(scope, option, sign)));
  if (node.kind === 'continuous' && sign > 0) return DISTRIBUTIONS[node.family].tailOfExp(node, factsIn(scope));
  const byRule = node.kind === 'operation' ? tailOfExpOfOperation(scope, node, sign) : undefined;
  if (byRule) return byRule;
  // A number that lacks some moment has no exponential one.
  const { order, sure, at = node.at } = tailOf(scope, node);
  return { order: 0, sure: sure && order < Infinity && Number.isFinite(sign > 0 ? low : high), at };
}

const [tailOfGrowth, tailOfDecay] = ([1, -1] as const).map(sign =>
  valueProperty<Tail>(
    () => LIGHT,
    (scope, node) => tailOfExpOfNode(scope, node, sign),
  ),
);

/** The tail of e^x, or of e^−x. */
function tailOfExp(scope: Scope, number: Expression, sign: Sign): Tail {
  return (sign > 0 ? tailOfGrowth : tailOfDecay)(scope, number);
}

/** A logarithm has every moment if the number and its reciprocal each have some. */
function tailOfLog(scope: Scope, number: Expression): Tail {
  const worst = heaviest([tailOf(scope, number), tailOfReciprocal(scope, number)]);
  return worst.order > 0 ? LIGHT : unsure(worst);
}

function tailOfPower(scope: Scope, { operands: [base, exponent], at }: Operation): Tail {
  const { low, high } = rangeOf(scope, exponent);
  if (!Number.isFinite(high - low)) {
    if (typeof base !== 'number' || base <= 0) return { ...UNKNOWN, at };
    // Only a warning, since format version 1 accepts every such power.
    return unsure(tailOfScaledExp(scope, exponent, Math.log(base), Math.log(base)));
  }
  return heaviest([
    high > 0 ? raised(tailOf(scope, base), high) : LIGHT,
    low < 0 ? raised(tailOfReciprocal(scope, base), -low) : LIGHT,
  ]);
}

/** A quotient such as x / (x + y) is bounded, though intervals cannot see it. */
function isBoundedShare(scope: Scope, node: Operation): boolean {
  const [numerator, denominator] = node.operands;
  if (freeVariables(scope, node).size === 0 || rangeOf(scope, numerator).low < 0) return false;
  return isAlwaysAtLeast(scope, { ...node, operator: 'product', operands: [1e4, denominator] }, numerator, node.at);
}

function tailOfOperation(scope: Scope, node: Operation): Tail {
  const { operator, operands } = node;
  if (operator === 'power') return tailOfPower(scope, node);
  if (operator === 'exp') return tailOfExp(scope, operands[0], 1);
  if (operator === 'log' || operator === 'log2') return tailOfLog(scope, operands[0]);
  // A remainder is smaller than its divisor.
  if (operator === 'mod') return unsure(tailOf(scope, operands[1]));
  const tails = operands.map(operand => tailOf(scope, operand));
  if (operator === 'quotient') tails[1] = tailOfReciprocal(scope, operands[1]);
  if (heaviest(tails).order === Infinity) return LIGHT;
  if (operator === 'sqrt') return raised(tails[0], 1 / 2);
  const shared = shareVariables(scope, operands);
  if (operator === 'quotient' && isBoundedShare(scope, node)) return LIGHT;
  if (operator === 'min') return tailOfLeast(tails, shared);
  if (operator === 'product' || operator === 'quotient') return tailOfProduct(tails, shared);
  // A heavy tail towards minus infinity may be cut off later, or cancel another.
  const mayCancel = operands.some(operand => rangeOf(scope, operand).low === -Infinity);
  if (operator === 'max')
    return heaviest(tails.filter((_, place) => rangeOf(scope, operands[place]).high === Infinity));
  return mayCancel && shared ? unsure(heaviest(tails)) : heaviest(tails);
}

function tailOfConstruct(scope: Scope, construct: Construct): Tail {
  const { form, operands } = construct;
  const tails = operands.map(operand => tailOf(scope, operand));
  return heaviest(tails).order === Infinity
    ? LIGHT
    : KINDS[form].tail(splitOperands(form, tails), construct, factsIn(scope));
}

function tailOfNode(scope: Scope, node: Plain): Tail {
  if (isBounded(rangeOf(scope, node))) return LIGHT;
  if (node.kind === 'continuous') return DISTRIBUTIONS[node.family].tail(node, factsIn(scope));
  if (node.kind === 'operation') return tailOfOperation(scope, node);
  if (node.kind === 'valuation') return tailOfConstruct(scope, node);
  return heaviest(childrenOf(node).map(option => tailOf(scope, option)));
}

const tailOf: Property<Tail> = valueProperty(() => LIGHT, tailOfNode);

/** It is the buyer's value that needs a mean: a heavy draw under a cap or a budget is harmless. */
export function tailProblem(scope: Scope, valuation: Expression): Problem | undefined {
  const { order, sure, at } = tailOf(scope, valuation);
  if (order > 2 || !at) return undefined;
  const remedy = 'lighten the tail, or cap the value with min';
  if (order <= 1 && sure) {
    const message = `this draw gives the buyer's value no finite mean, so expected welfare is infinite; ${remedy}`;
    return { code: 'infinite-mean', severity: 'error', message, at };
  }
  const cause = order <= 1 ? 'may have no finite mean' : sure ? 'has infinite variance' : 'may have a very heavy tail';
  const effect = 'any sampled figures and their intervals are unreliable (exact figures are unaffected)';
  const message = `with this draw the buyer's value ${cause}, so ${effect}; ${remedy}`;
  return { code: 'heavy-tail', severity: 'warning', message, at };
}
