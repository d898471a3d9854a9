import { DISTRIBUTIONS } from '../../../market/distributions';
import type { SupportTerms } from '../../../market/distributions/distribution';
import { applyOperator } from '../../../market/expression';
import type { Construct, Continuous, Expression, Operator } from '../../../market/expression';
import { decimalSum } from '../../../market/interval';
import { type CheckBudget, TERM_STEPS } from '../budget';

/**
 * A random number or valuation as a function of its draws. In an `Expression` each occurrence of a node is a
 * fresh draw; here one object is one draw, however often it occurs. Probabilities are gone: only supports matter.
 */
export type Symbolic = number | Draw | Choice | Formula | Oracle | Shape;

/** A real in [low, high] or, if finite, an index in that range, which stands for `values[index]` if given. */
export interface Draw {
  kind: 'draw';
  low: number;
  high: number;
  finite: boolean;
  values?: Float64Array;
}

export interface Choice {
  kind: 'choice';
  selector: Draw;
  operands: Symbolic[];
}

export interface Formula {
  kind: 'formula';
  operator: Operator;
  operands: Symbolic[];
}

/** A function of non-negative operands, of which we know only that it never falls when one of them rises. */
export interface Oracle {
  kind: 'oracle';
  apply(operands: number[]): number;
  operands: Symbolic[];
}

export interface Shape {
  kind: 'shape';
  construct: Construct;
  operands: Symbolic[];
}

export function calculate(operator: Operator, operands: readonly number[]): number {
  return operator === 'sum' ? decimalSum(operands) : applyOperator(operator, operands);
}

export function isConstant(term: Symbolic): term is number {
  return typeof term === 'number';
}

export function formula(operator: Operator, ...operands: Symbolic[]): Symbolic {
  return formulaOver(operator, operands);
}

export function formulaOver(operator: Operator, operands: Symbolic[]): Symbolic {
  return operands.every(isConstant) ? calculate(operator, operands) : { kind: 'formula', operator, operands };
}

/** The sum of `plus` less the sum of `minus`. */
export function difference(plus: Symbolic[], minus: Symbolic[]): Symbolic {
  return formulaOver('sum', [...plus, ...minus.map(term => formula('negate', term))]);
}

function real(low: number, high: number): Draw {
  return { kind: 'draw', low, high, finite: false };
}

function index(count: number, values?: Float64Array): Draw {
  return { kind: 'draw', low: 0, high: count - 1, finite: true, values };
}

const SUPPORT_TERMS: SupportTerms<Symbolic> = {
  apply: formula,
  real,
  wholeUpTo(high) {
    if (high === Infinity) return formula('floor', real(0, Infinity));
    if (isConstant(high) && high < 2 ** 52) return index(Math.round(high) + 1);
    return formula('floor', formula('product', formula('sum', high, 1), real(0, 1)));
  },
};

/** A draw from the family's support, as a formula in its parameters. */
function compileFamily({ family }: Continuous, parameters: Symbolic[]): Symbolic {
  const { support, parameters: declared, atoms } = DISTRIBUTIONS[family];
  if (atoms) return atoms.support(parameters, SUPPORT_TERMS);
  const [low, high] = support.map(end => (typeof end === 'number' ? end : parameters[end.parameter]));
  if (typeof support[0] === 'object' && high === Infinity) {
    const isScale = declared[support[0].parameter].domain === 'positive';
    return isScale ? formula('product', low, real(1, Infinity)) : formula('sum', low, real(0, Infinity));
  }
  if (isConstant(low) && isConstant(high)) return low === high ? low : real(low, high);
  return formula('sum', low, formula('product', difference([high], [low]), real(0, 1)));
}

/** `closed` has no free variables. */
export function compile(closed: Expression, budget: CheckBudget): Symbolic {
  const variables = new Map<number, Symbolic>();
  const visit = (node: Expression): Symbolic => {
    if (typeof node === 'number') return node;
    budget.spend(TERM_STEPS);
    switch (node.kind) {
      case 'listed':
        return node.values.length === 1 ? node.values[0] : index(node.values.length, node.values);
      case 'mixture':
        return { kind: 'choice', selector: index(node.options.length), operands: visitAll(node.options) };
      case 'continuous':
        return compileFamily(node, visitAll(node.parameters));
      case 'operation':
        return formulaOver(node.operator, visitAll(node.operands));
      case 'variable':
        return variables.get(node.id)!;
      case 'where':
        for (const { id, draw } of node.bindings) variables.set(id, visit(draw));
        return visit(node.body);
      case 'valuation':
        return { kind: 'shape', construct: node, operands: visitAll(node.operands) };
    }
  };
  const visitAll = (nodes: readonly Expression[]): Symbolic[] => {
    budget.spend(4 * nodes.length);
    return nodes.map(visit);
  };
  return visit(closed);
}
