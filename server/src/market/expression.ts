import type { DistributionName, ValuationName } from '../../../grammar/src';
import { addDecimals, ceil, floor, mod } from '../numerics/decimals';
import { getOrCompute, memoise } from '../numerics/memo';

/**
 * Random numbers and random valuations, as plain data that can cross to a worker.
 * Every occurrence of a node is a fresh draw, so nodes may be shared: a `let` name or a
 * weight that covers 256 items is one object, met many times.
 */

/** Offsets into the source text, end exclusive. Only the checks read them. */
export interface Span {
  start: number;
  end: number;
  /** Set where the text is one of many that `for` writes out, and differs from one to the next. */
  indexes?: Index;
}

/** The value of an index, and those of the indexes around it. */
export interface Index {
  name: string;
  value: number;
  outer?: Index;
}

/** Item indices in ascending order, without repeats. */
export type Bundle = readonly number[];

export type Expression = number | Listed | Mixture | Continuous | Operation | Variable | Where | Construct;

/** A finite distribution over constants, such as a range or a data column. Values ascend and are distinct. */
export interface Listed {
  kind: 'listed';
  values: Float64Array;
  probabilities: Float64Array;
  at: Span;
}

/** Numbers or valuations. The probabilities are positive and sum to 1. */
export interface Mixture {
  kind: 'mixture';
  probabilities: number[];
  options: Expression[];
  at: Span;
}

/** A draw from a named family, as the quantile of one continuous uniform number. The family itself may have atoms. */
export interface Continuous {
  kind: 'continuous';
  family: DistributionName;
  parameters: Expression[];
  /** Given for a finite family: the most outcomes that any one choice of the parameters leaves. */
  outcomes?: number;
  at: Span;
}

/** `sum`, `product`, `min` and `max` take any number of operands, so that long chains stay flat. */
export type Operator = 'sum' | 'product' | 'quotient' | 'power' | 'negate' | 'min' | 'max' | 'mod' | UnaryFunction;
type UnaryFunction = 'sqrt' | 'exp' | 'log' | 'log2' | 'floor' | 'ceil' | 'abs';

/** Whether the least change of an operand can move the result by a whole step. */
export function jumps(operator: Operator): boolean {
  return operator === 'floor' || operator === 'ceil' || operator === 'mod';
}

export interface Operation {
  kind: 'operation';
  operator: Operator;
  operands: Expression[];
  at: Span;
}

/** Stands for the value, a number or a valuation, that the enclosing `Where` drew for `id`. */
export interface Variable {
  kind: 'variable';
  id: number;
  name: string;
  at: Span;
}

/** Draws each binding once, in order; a later binding may use an earlier one. No two nodes bind one id. */
export interface Where {
  kind: 'where';
  bindings: { id: number; draw: Expression }[];
  body: Expression;
  at: Span;
}

/** The kinds that users name, and those that arithmetic on valuations makes. */
export type Form = ValuationName | 'sum' | 'max' | 'scale' | 'cap';

/** The `layout` of the form's kind says what `bundles` and `operands` hold. */
export interface Construct {
  kind: 'valuation';
  form: Form;
  bundles: Bundle[];
  operands: Expression[];
  at: Span;
  /** For the forms written as rows, and for `symmetric`: where each operand's row or entry stands. */
  rows?: Span[];
}

export type Node = Exclude<Expression, number>;
/** A node that neither binds a variable nor is one. */
export type Plain = Exclude<Node, Variable | Where>;

export function childrenOf(node: Node): readonly Expression[] {
  switch (node.kind) {
    case 'listed':
    case 'variable':
      return [];
    case 'mixture':
      return node.options;
    case 'continuous':
      return node.parameters;
    case 'operation':
    case 'valuation':
      return node.operands;
    case 'where':
      return [...node.bindings.map(binding => binding.draw), node.body];
  }
}

export const hasVariable = memoise(
  (node: Node): boolean =>
    node.kind === 'variable' || childrenOf(node).some(child => typeof child !== 'number' && hasVariable(child)),
);

const OPERATORS: Record<Operator, (operands: readonly number[]) => number> = {
  sum: operands => operands.reduce(addDecimals, 0),
  product: operands => operands.reduce((a, b) => a * b, 1),
  quotient: ([a, b]) => a / b,
  power: ([a, b]) => a ** b,
  negate: ([a]) => 0 - a,
  min: operands => operands.reduce((a, b) => Math.min(a, b)),
  max: operands => operands.reduce((a, b) => Math.max(a, b)),
  mod: ([a, b]) => mod(a, b),
  sqrt: ([a]) => Math.sqrt(a),
  exp: ([a]) => Math.exp(a),
  log: ([a]) => Math.log(a),
  log2: ([a]) => Math.log2(a),
  floor: ([a]) => floor(a),
  ceil: ([a]) => ceil(a),
  abs: ([a]) => Math.abs(a),
};

export function applyOperator(operator: Operator, operands: readonly number[]): number {
  return OPERATORS[operator](operands);
}

/**
 * Works an expression out from its leaves, each node once. A variable stands for its draw, and a `where` for its body.
 * `outerDraw` gives the draws of the variables that are bound outside the expression.
 */
export function folder<T>(
  ofNumber: (value: number) => T,
  ofNode: (node: Plain, of: T[]) => T,
  outerDraw?: (id: number) => Expression,
): (e: Expression) => T {
  const draws = new Map<number, Expression>();
  const known = new Map<Node, T>();
  const fold = (node: Expression): T => {
    if (typeof node === 'number') return ofNumber(node);
    if (node.kind === 'variable') return fold(draws.get(node.id) ?? outerDraw?.(node.id) ?? 0);
    return getOrCompute(known, node, () => {
      if (node.kind !== 'where') return ofNode(node, childrenOf(node).map(fold));
      for (const { id, draw } of node.bindings) draws.set(id, draw);
      return childrenOf(node).map(fold).at(-1) as T;
    });
  };
  return fold;
}
