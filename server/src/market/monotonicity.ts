// Which way an expression moves with each of its parts, as far as its form shows.

import { memoise } from '../numerics/memo';
import { DISTRIBUTIONS } from './distributions';
import { childrenOf, type Expression, type Node, type Operation, type Where } from './expression';
import type { Interval } from './interval';
import { rangeFinder } from './value-bounds';

/** 1: the whole never falls as the part rises. -1: it never rises. 0: it may do either. */
export type Direction = -1 | 0 | 1;

export function composed(outer: Direction, inner: Direction): Direction {
  return (outer * inner || 0) as Direction;
}

function signOf({ low, high }: Interval): Direction {
  return low >= 0 ? 1 : high <= 0 ? -1 : 0;
}

function ofOperation({ operator, operands }: Operation, rangeOf: (number: Expression) => Interval): Direction[] {
  if (operator === 'negate') return [-1];
  if (operator === 'mod') return [0, 0];
  if (operator === 'abs') return [signOf(rangeOf(operands[0]))];
  if (operator !== 'product' && operator !== 'quotient' && operator !== 'power') return operands.map(() => 1);
  const ranges = operands.map(rangeOf);
  const signs = ranges.map(signOf);
  if (operator === 'quotient') return [signs[1], signs[1] && composed(-1, signs[0])];
  if (operator === 'power')
    return signs[0] === 1 ? [signs[1], ranges[0].low >= 1 ? 1 : ranges[0].high <= 1 ? -1 : 0] : [0, 0];
  const unsigned = signs.filter(sign => sign === 0).length;
  const product = signs.reduce((total, sign) => composed(total, sign || 1), 1);
  return signs.map(sign => (unsigned > Number(sign === 0) ? 0 : composed(product, sign || 1)));
}

/** By the id of each variable that an expression reads and does not bind. */
type Uses = Map<number, Direction>;

function addUses(uses: Uses, direction: Direction, ofPart: Uses): void {
  for (const [id, inner] of ofPart) {
    const own = composed(direction, inner);
    uses.set(id, (uses.get(id) ?? own) === own ? own : 0);
  }
}

export interface Monotonicity {
  /** In the order of `childrenOf`. A valuation rises when the value of every bundle does. */
  children: Direction[];
  variables: Uses;
}

/** For the nodes of one valuation. */
export function monotonicityWithin(valuation: Expression): (node: Node) => Monotonicity {
  const ranges = rangeFinder();
  const rangeOf = (number: Expression): Interval => {
    // A variable has a range only once its `where` has been met.
    ranges(valuation);
    return ranges(number);
  };
  const usesOf = (part: Expression): Uses => (typeof part === 'number' ? new Map() : ofNode(part).variables);
  const ofWhere = ({ bindings, body }: Where): Monotonicity => {
    const variables = new Map(usesOf(body));
    const children: Direction[] = [1];
    for (const { id, draw } of bindings.toReversed()) {
      const direction = variables.get(id);
      children.unshift(direction ?? 0);
      variables.delete(id);
      addUses(variables, direction ?? 0, usesOf(draw));
    }
    return { children, variables };
  };
  const ofNode = memoise((node: Node): Monotonicity => {
    if (node.kind === 'variable') return { children: [], variables: new Map([[node.id, 1]]) };
    if (node.kind === 'where') return ofWhere(node);
    const parts = childrenOf(node);
    let children = parts.map((): Direction => 1);
    if (node.kind === 'continuous') children = DISTRIBUTIONS[node.family].directions;
    if (node.kind === 'operation') children = ofOperation(node, rangeOf);
    const variables: Uses = new Map();
    parts.forEach((part, at) => typeof part !== 'number' && addUses(variables, children[at], usesOf(part)));
    return { children, variables };
  });
  return ofNode;
}
