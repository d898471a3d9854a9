import { memoise } from '../numerics/memo';
import { expansionOf } from './distributions';
import { fixedValuation } from './draw';
import { applyOperator, childrenOf, hasVariable } from './expression';
import type { Construct, Continuous, Expression, Node, Operation, Where } from './expression';
import { expressionKey } from './meaning';
import type { Valuation } from './valuations/valuation';

export interface Type {
  valuation: Valuation;
  probability: number;
}

/** A number, or a valuation with every draw made. */
type Fixed = number | Construct;

export interface Outcome<Value = Fixed> {
  value: Value;
  probability: number;
}

const nodeSize = memoise((node: Node): number => {
  const sizes = childrenOf(node).map(sizeOf);
  return 1 + sizes.reduce((a, b) => (node.kind === 'mixture' ? Math.max(a, b) : a + b), 0);
});

/** Nodes met in one draw at most: what a type costs to build and to keep. */
export function sizeOf(expression: Expression): number {
  return typeof expression === 'number' ? 1 : nodeSize(expression);
}

/** Small distributions over numbers are listed, since sums and caps often repeat a value. */
const SMALL = 2048;

interface Tally {
  count: number;
  isExact: boolean;
}

const ONE: Tally = { count: 1, isExact: true };

const nodeTally = memoise((node: Node): Tally => {
  if (node.kind === 'listed') return { count: node.values.length, isExact: true };
  const own = node.kind === 'continuous' ? (node.outcomes ?? Infinity) : 1;
  if (own === Infinity) return { count: Infinity, isExact: true };
  const parts = childrenOf(node).map(tallyOf);
  const counts = parts.map(part => part.count);
  const bound = node.kind === 'mixture' ? counts.reduce((a, b) => a + b) : counts.reduce((a, b) => a * b, own);
  if (bound === 1) return ONE;
  const isNumber = node.kind === 'operation' || node.kind === 'continuous';
  const worthListing = isNumber && own <= SMALL && counts.every(count => count <= SMALL) && !hasVariable(node);
  const listed = worthListing ? listNumbers(node, SMALL) : undefined;
  if (listed) return { count: listed.length, isExact: true };
  // A valuation keeps its operands' draws apart. Anything else may give one outcome in several ways.
  return { count: bound, isExact: node.kind === 'valuation' && parts.every(part => part.isExact) };
});

function tallyOf(expression: Expression): Tally {
  return typeof expression === 'number' ? ONE : nodeTally(expression);
}

/** At least the number of distinct outcomes; infinite when a draw is continuous. */
export function countTypes(expression: Expression): number {
  return tallyOf(expression).count;
}

export function countIsExact(expression: Expression): boolean {
  return tallyOf(expression).isExact;
}

/** So that 0.1 + 0.2 and 0.3 are one outcome. */
function asDecimal(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}

class TooMany extends Error {}

class Lister {
  private readonly variables: Fixed[] = [];
  private readonly closed = new Map<Node, Outcome[]>();
  private work = 0;
  /** The least limit under which the listing so far would have succeeded. */
  needed = 0;

  constructor(private readonly limit: number) {}

  list(expression: Expression): Outcome[] {
    if (typeof expression === 'number') return [{ value: expression, probability: 1 }];
    const known = this.closed.get(expression);
    if (known) return known;
    const outcomes = this.expand(expression);
    if (!hasVariable(expression)) this.closed.set(expression, outcomes);
    return outcomes;
  }

  private expand(node: Node): Outcome[] {
    switch (node.kind) {
      case 'continuous':
        if (node.outcomes === undefined) throw new TooMany();
        this.admit(node.outcomes, 0);
        return this.draw(node, []);
      case 'listed':
        this.admit(node.values.length, 1);
        return Array.from(node.values, (value, index) => ({ value, probability: node.probabilities[index] }));
      case 'variable':
        return [{ value: this.variables[node.id], probability: 1 }];
      case 'mixture': {
        const branches = node.options.map((option, index) => ({
          value: option,
          probability: node.probabilities[index],
        }));
        return this.blend(branches, option => this.list(option));
      }
      case 'operation':
        return this.operate(node);
      case 'where':
        return this.bind(node, 0);
      case 'valuation':
        return this.construct(node);
    }
  }

  /** The distribution of `next` over the branches, with equal outcomes merged. */
  private blend<Branch>(branches: Outcome<Branch>[], next: (branch: Branch) => Outcome[]): Outcome[] {
    if (branches.length === 1) return next(branches[0].value);
    const merged = new Map<number | string, Outcome>();
    for (const branch of branches) {
      for (const { value, probability } of next(branch.value)) {
        const key = typeof value === 'number' ? asDecimal(value) : expressionKey(value);
        const outcome = merged.get(key) ?? { value, probability: 0 };
        outcome.probability += branch.probability * probability;
        merged.set(key, outcome);
        this.admit(merged.size, 0);
        this.admit(1, 1);
      }
    }
    return [...merged.values()];
  }

  /** A finite family, at each choice of the parameters that are not yet `fixed`. */
  private draw(node: Continuous, fixed: number[]): Outcome[] {
    const next = node.parameters.at(fixed.length);
    if (next !== undefined) return this.blend(this.list(next), value => this.draw(node, [...fixed, value as number]));
    const expansion = expansionOf(node, fixed, this.limit);
    if (expansion === undefined) throw new TooMany();
    return typeof expansion === 'number' ? this.list(expansion) : this.expand(expansion);
  }

  /** Every operator with several operands folds from the left, which keeps a long sum of dice small. */
  private operate({ operator, operands }: Operation): Outcome[] {
    const apply = (...values: Fixed[]): number => applyOperator(operator, values as number[]);
    const [first, ...rest] = operands.map(operand => this.list(operand));
    if (rest.length === 0) return this.blend(first, value => [{ value: apply(value), probability: 1 }]);
    return rest.reduce(
      (left, right) => this.blend(left, a => this.blend(right, b => [{ value: apply(a, b), probability: 1 }])),
      first,
    );
  }

  private bind(node: Where, position: number): Outcome[] {
    if (position === node.bindings.length) return this.list(node.body);
    const { id, draw } = node.bindings[position];
    return this.blend(this.list(draw), value => {
      this.variables[id] = value;
      return this.bind(node, position + 1);
    });
  }

  private construct(node: Construct): Outcome[] {
    if (node.operands.every(operand => typeof operand === 'number')) return [{ value: node, probability: 1 }];
    const choices = node.operands.map(operand => this.list(operand));
    const count = choices.reduce((product, options) => product * options.length, 1);
    this.admit(count, 1 + choices.length / 4);
    return Array.from({ length: count }, (_, index) => {
      let rest = index;
      let probability = 1;
      const operands = choices.map(options => {
        const chosen = options[rest % options.length];
        rest = Math.floor(rest / options.length);
        probability *= chosen.probability;
        return chosen.value;
      });
      return { value: { ...node, operands }, probability };
    });
  }

  /** Merging can shrink a distribution, so work is allowed some way past the limit on outcomes. */
  private admit(outcomes: number, workEach: number): void {
    this.work += outcomes * workEach;
    this.needed = Math.max(this.needed, outcomes, (this.work - 200_000) / 30);
    if (this.needed > this.limit) throw new TooMany();
  }
}

/** Undefined when a draw is continuous, or there are more than `limit` outcomes. */
function listWithin(expression: Expression, limit: number): { outcomes: Outcome[]; needed: number } | undefined {
  try {
    const lister = new Lister(limit);
    const outcomes = lister.list(expression);
    return outcomes.length <= limit ? { outcomes, needed: Math.max(lister.needed, outcomes.length) } : undefined;
  } catch (error) {
    if (error instanceof TooMany) return undefined;
    throw error;
  }
}

export function listOutcomes(expression: Expression, limit: number): Outcome[] | undefined {
  return listWithin(expression, limit)?.outcomes;
}

/** Lists an expression's types at most once. Each limit gets the answer that a fresh listing would give it. */
export function typeLister(expression: Expression): (limit: number) => Type[] | undefined {
  let types: Type[] | undefined;
  let needed = 0;
  return limit => {
    if (!types && limit > needed) {
      const listed = listWithin(expression, limit);
      needed = listed?.needed ?? limit;
      types = listed?.outcomes.map(({ value, probability }, _, outcomes) => ({
        valuation: fixedValuation(value, outcomes.length <= SMALL),
        probability,
      }));
    }
    return needed <= limit ? types : undefined;
  };
}

export function listTypes(expression: Expression, limit: number): Type[] | undefined {
  return typeLister(expression)(limit);
}

/** In ascending order. */
export function listNumbers(expression: Expression, limit: number): Outcome<number>[] | undefined {
  return (listOutcomes(expression, limit) as Outcome<number>[] | undefined)?.toSorted((a, b) => a.value - b.value);
}
