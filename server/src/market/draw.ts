import { memoise } from '../numerics/memo';
import { picker, type Random } from '../numerics/random';
import { DISTRIBUTIONS } from './distributions';
import { applyOperator, childrenOf, type Construct, type Expression, type Node } from './expression';
import { buildValuation } from './valuations';
import type { Valuation } from './valuations/valuation';

/** Draws a number, or a valuation in the form `Built`. */
export type Sampler<Built = Valuation> = (random: Random, variables: (number | Built)[]) => number | Built;

const nodeIsFixed = memoise(
  (node: Node): boolean => (node.kind === 'valuation' || node.kind === 'operation') && node.operands.every(isFixed),
);

/** True when the expression holds no draw and no variable. */
export function isFixed(expression: Expression): boolean {
  return typeof expression === 'number' || nodeIsFixed(expression);
}

/** The sampler of a node, from those of its children. */
export function compile(node: Node, children: Sampler[]): Sampler {
  return compileWith(node, children, ({ form, bundles }, operands) => buildValuation(form, bundles, operands));
}

export function compileWith<Built>(
  node: Node,
  children: Sampler<Built>[],
  build: (node: Construct, operands: (number | Built)[]) => Built,
): Sampler<Built> {
  const drawAll: (...call: Parameters<Sampler<Built>>) => (number | Built)[] = (random, variables) =>
    children.map(child => child(random, variables));
  switch (node.kind) {
    case 'listed': {
      const pick = picker(node.probabilities);
      return random => node.values[pick(random)];
    }
    case 'mixture': {
      const pick = picker(node.probabilities);
      return (random, variables) => children[pick(random)](random, variables);
    }
    case 'continuous': {
      const { quantile } = DISTRIBUTIONS[node.family];
      if (node.parameters.every(parameter => typeof parameter === 'number'))
        return random => quantile(node.parameters as number[], random());

      return (random, variables) => quantile(drawAll(random, variables) as number[], random());
    }
    case 'operation':
      return (random, variables) => applyOperator(node.operator, drawAll(random, variables) as number[]);
    case 'variable':
      return (_, variables) => variables[node.id];
    case 'where':
      return (random, variables) => {
        node.bindings.forEach(({ id }, position) => (variables[id] = children[position](random, variables)));
        return children[node.bindings.length](random, variables);
      };
    case 'valuation':
      return (random, variables) => build(node, drawAll(random, variables));
  }
}

const nodeSampler = memoise((node: Node): Sampler => {
  const sampler = compile(node, childrenOf(node).map(samplerOf));
  if (!isFixed(node)) return sampler;
  // One object for every draw, so that its tables are built once.
  let value: number | Valuation | undefined;
  return (random, variables) => (value ??= sampler(random, variables));
});

export function samplerOf(expression: Expression): Sampler {
  return typeof expression === 'number' ? (): number => expression : nodeSampler(expression);
}

export function drawValuation(expression: Expression, random: Random): Valuation {
  return samplerOf(expression)(random, []) as Valuation;
}

export function drawNumber(expression: Expression, random: Random): number {
  return samplerOf(expression)(random, []) as number;
}

/** The valuation that a fixed expression stands for. Unless it is `shared`, each call builds another. */
export function fixedValuation(expression: Expression, shared = true): Valuation {
  if (typeof expression === 'number' || expression.kind !== 'valuation') throw new TypeError('not a fixed valuation');
  return shared ? builtOnce(expression) : buildFixed(expression);
}

const builtOnce = memoise(buildFixed);

function buildFixed(node: Construct): Valuation {
  const operands = node.operands.map(operand => (typeof operand === 'number' ? operand : fixedValuation(operand)));
  return buildValuation(node.form, node.bundles, operands);
}
