// A random number as a mixture of constants and atomless distributions. Atoms stay apart from the rest, so that no
// rounding of an argument can lose one.

import { OVER_BUDGET, WorkBudget } from '../../numerics/budget';
import { unlessTooLarge } from '../../numerics/failure';
import { getOrCompute, memoise } from '../../numerics/memo';
import { areValid, DISTRIBUTIONS, expansionOf } from '../distributions';
import { applyOperator, childrenOf, jumps } from '../expression';
import type { Continuous, Expression, Node, Operation, Operator, Where } from '../expression';
import type { Outcome } from '../outcomes';
import { affine, type Atomless, atomless, givenAbove, givenBelow, greater, lesser } from './atomless';
import { applyFunction } from './functions';

type Component = number | Atomless;
export type Components = Outcome<Component>[];

/** For a number that has no such form. It is left to sampling, like one whose form is too large. */
const NOT_COVERED = OVER_BUDGET;
/** Components made on the way to one number, and the families' draws in any one of them. */
const MOST_COMPONENTS = 4e5;
const LARGEST_COMPONENT = 100;
/** An atomless component counts as this many constants, and more if its mean is an integral. */
const ATOMLESS_COST = 40;

type Uses = ReadonlyMap<number, number>;

const NO_USES: Uses = new Map();

/** Parts are shared where they can be, since a file may have millions of nodes. */
function combined(parts: Uses[], combine: (a: number, b: number) => number): Uses {
  const used = parts.filter(part => part.size > 0);
  if (used.length <= 1) return used[0] ?? NO_USES;
  const uses = new Map<number, number>();
  for (const part of used) for (const [id, count] of part) uses.set(id, combine(uses.get(id) ?? 0, count));
  return uses;
}

/** The bindings that the body depends on, with how often each is read, and the uses of the variables from outside. */
const liveBindings = memoise((node: Where) => {
  const uses = new Map(usesIn(node.body));
  const bindings: (Where['bindings'][number] & { reads: number })[] = [];
  for (const { id, draw } of node.bindings.toReversed()) {
    const reads = uses.get(id);
    if (!reads) continue;
    uses.delete(id);
    for (const [other, count] of usesIn(draw)) uses.set(other, (uses.get(other) ?? 0) + count);
    bindings.unshift({ id, draw, reads });
  }
  return { bindings, uses };
});

const singleUses = new Map<number, Uses>();

const nodeUses = memoise((node: Node): Uses => {
  if (node.kind === 'where') return liveBindings(node).uses;
  return combined(childrenOf(node).map(usesIn), node.kind === 'mixture' ? Math.max : (a, b) => a + b);
});

/** For each free variable, the most times that one draw of the expression reads it. */
function usesIn(expression: Expression): Uses {
  if (typeof expression === 'number') return NO_USES;
  if (expression.kind !== 'variable') return nodeUses(expression);
  return getOrCompute(singleUses, expression.id, () => new Map([[expression.id, 1]]));
}

function surely(value: Component): Components {
  return [{ value, probability: 1 }];
}

function clamped(operator: 'min' | 'max', draw: Atomless, limit: number): Components {
  const [below, above] = [draw.below(limit), draw.above(limit)];
  const [kept, moved, given] = operator === 'min' ? [below, above, givenBelow] : [above, below, givenAbove];
  if (kept === 0) return surely(limit);
  return [
    { value: given(draw, limit), probability: kept },
    { value: limit, probability: moved },
  ];
}

/** For independent operands. */
function applyTo(operator: Operator, a: Component, b: Component): Components {
  if (typeof a === 'number') {
    if (typeof b === 'number') return surely(applyOperator(operator, [a, b]));
    if (operator === 'quotient' || operator === 'power' || operator === 'mod') throw NOT_COVERED;
    return applyTo(operator, b, a);
  }
  if (operator === 'min' || operator === 'max')
    return typeof b === 'number' ? clamped(operator, a, b) : surely((operator === 'min' ? lesser : greater)(a, b));
  if (typeof b !== 'number') throw NOT_COVERED;
  if (operator === 'sum') return surely(affine(a, 1, b));
  if (operator === 'product') return surely(b === 0 ? 0 : affine(a, b, 0));
  if (operator === 'quotient' && b !== 0) return surely(affine(a, 1 / b, 0));
  throw NOT_COVERED;
}

function ofFamily({ family }: Continuous, parameters: number[]): Component {
  const { law, support } = DISTRIBUTIONS[family];
  const [low, high] = support.map(end => (typeof end === 'number' ? end : parameters[end.parameter]));
  if (low === high) return low;
  const own = areValid(family, parameters) && law?.(parameters);
  if (!own) throw NOT_COVERED;
  return atomless(own, { low, high, kinks: [], size: 1, excessSize: 1 });
}

function constantOf(component: Component): number {
  if (typeof component !== 'number') throw NOT_COVERED;
  return component;
}

function isUsable(value: Component): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  return value.size <= LARGEST_COMPONENT && value.low < value.high;
}

class Decomposer {
  private readonly variables = new Map<number, Components>();
  private readonly closed = new Map<Node, Components>();
  /** Whether an endless list was cut short. Its rest is negligible only until something grows exponentially with it. */
  private hasCutTail = false;

  constructor(private readonly budget: WorkBudget) {}

  of(expression: Expression): Components {
    if (typeof expression === 'number') return surely(expression);
    if (usesIn(expression).size > 0) return this.expand(expression);
    return getOrCompute(this.closed, expression, () => this.expand(expression));
  }

  private expand(node: Node): Components {
    switch (node.kind) {
      case 'listed':
        this.budget.spend(node.values.length);
        return Array.from(node.values, (value, at) => ({ value, probability: node.probabilities[at] }));
      case 'variable':
        return this.variables.get(node.id)!;
      case 'mixture': {
        const options = node.options.map((value, at) => ({ value, probability: node.probabilities[at] }));
        return this.blend(options, option => this.of(option));
      }
      case 'continuous':
        return this.draw(node, []);
      case 'operation':
        return this.operate(node);
      case 'where':
        return this.bind(node, 0);
      case 'valuation':
        throw NOT_COVERED;
    }
  }

  private blend<Branch>(branches: Outcome<Branch>[], next: (branch: Branch) => Components): Components {
    const merged = new Map<Component, number>();
    for (const branch of branches) {
      for (const { value, probability } of next(branch.value)) {
        if (!isUsable(value) || Number.isNaN(probability)) throw NOT_COVERED;
        this.budget.spend(typeof value === 'number' ? 1 : ATOMLESS_COST + value.excessSize / 10);
        if (probability > 0) merged.set(value, (merged.get(value) ?? 0) + branch.probability * probability);
      }
    }
    return Array.from(merged, ([value, probability]) => ({ value, probability }));
  }

  private draw(node: Continuous, fixed: number[]): Components {
    if (fixed.length < node.parameters.length) {
      const parameter = this.of(node.parameters[fixed.length]);
      if (this.hasCutTail && parameter.length > 1) throw NOT_COVERED;
      return this.blend(parameter, value => this.draw(node, [...fixed, constantOf(value)]));
    }
    if (!DISTRIBUTIONS[node.family].atoms) return surely(ofFamily(node, fixed));
    const expansion = expansionOf(node, fixed, this.budget.left);
    if (expansion === undefined) throw NOT_COVERED;
    return this.of(expansion);
  }

  private applyFunction(operator: Operator, value: Component): Components {
    if (operator === 'exp' && this.hasCutTail) throw NOT_COVERED;
    if (typeof value === 'number') return surely(applyOperator(operator, [value]));
    const components = applyFunction(operator, value, this.budget);
    if (!components) throw NOT_COVERED;
    this.hasCutTail ||= jumps(operator) && value.high === Infinity;
    return components;
  }

  private operate({ operator, operands }: Operation): Components {
    const [first, rest] = [this.of(operands[0]), operands.slice(1)];
    if (operator === 'negate') return this.blend(first, value => applyTo('product', value, -1));
    if (rest.length === 0) return this.blend(first, value => this.applyFunction(operator, value));
    return rest.reduce((left, operand) => {
      const right = this.of(operand);
      if (operator === 'power' && this.hasCutTail && operand !== 2) throw NOT_COVERED;
      return this.blend(left, a => this.blend(right, b => applyTo(operator, a, b)));
    }, first);
  }

  /** A variable that is read once is like any other draw. One that is shared must be fixed at each value in turn. */
  private bind(node: Where, position: number): Components {
    const binding = liveBindings(node).bindings.at(position);
    if (!binding) return this.of(node.body);
    const given = (components: Components): Components => {
      this.variables.set(binding.id, components);
      return this.bind(node, position + 1);
    };
    const drawn = this.of(binding.draw);
    return binding.reads === 1 ? given(drawn) : this.blend(drawn, value => given(surely(constantOf(value))));
  }
}

/** Undefined for a number with no such form, as is a sum of two continuous draws. The work is charged to `spent`. */
export function componentsOf(number: Expression, spent?: WorkBudget): Components | undefined {
  const budget = new WorkBudget(MOST_COMPONENTS);
  const components = unlessTooLarge(() => new Decomposer(budget).of(number));
  spent?.charge(100 * budget.spent);
  return components;
}
