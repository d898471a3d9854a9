import { DISTRIBUTIONS } from '../../market/distributions';
import { childrenOf, type Construct, type Expression, type Operation, type Plain } from '../../market/expression';
import { isBounded } from '../../market/interval';
import { heaviest, LIGHT, type Tail, type TailFacts, tailOfLeast, tailOfProduct, unsure } from '../../market/tail';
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
    readsVariables: expression => freeVariables(scope, expression).size > 0,
    shareVariables: expressions => shareVariables(scope, expressions),
  };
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
    const { low, high } = rangeOf(scope, node);
    if (low > 0 || high < 0 || node.kind === 'listed') return LIGHT;
    if (node.kind === 'continuous') return DISTRIBUTIONS[node.family].tailOfReciprocal(node, factsIn(scope));
    const worst = heaviest(childrenOf(node).map(child => tailOfReciprocal(scope, child)));
    if (node.kind !== 'operation' || !isContinuous(scope, node)) return worst;
    if (node.operator === 'product' || node.operator === 'negate') return worst;
    if (node.operator === 'sqrt') return { ...worst, order: 2 * worst.order };
    return { order: Math.min(1, worst.order), sure: false, at: node.at };
  },
);

const isContinuous: Property<boolean> = property(
  () => false,
  (scope, node) =>
    node.kind === 'continuous' ||
    (node.kind === 'variable' ? [scope.drawOf(node.id)] : childrenOf(node)).some(child => isContinuous(scope, child)),
);

function tailOfPower(scope: Scope, { operands: [base, exponent], at }: Operation): Tail {
  const { low, high } = rangeOf(scope, exponent);
  if (!Number.isFinite(high - low)) return { order: 0, sure: false, at };
  const [up, down] = [tailOf(scope, base), tailOfReciprocal(scope, base)];
  return heaviest([
    high > 0 ? { ...up, order: up.order / high } : LIGHT,
    low < 0 ? { ...down, order: down.order / -low } : LIGHT,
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
  const tails = operands.map(operand => tailOf(scope, operand));
  if (operator === 'quotient') tails[1] = tailOfReciprocal(scope, operands[1]);
  if (heaviest(tails).order === Infinity) return LIGHT;
  if (operator === 'sqrt') return { ...tails[0], order: 2 * tails[0].order };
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
