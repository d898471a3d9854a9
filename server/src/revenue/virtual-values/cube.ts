// A buyer's type as a function of a uniform point in a cube, which never falls along any axis. The draws that cannot
// be axes are told to the seller, which can only raise Rev.

import { compileWith, isFixed, type Sampler } from '../../market/draw';
import { childrenOf, type Construct, type Expression, type Node } from '../../market/expression';
import { composed, type Direction, monotonicityWithin } from '../../market/monotonicity';
import { countTypes, listNumbers, type Outcome } from '../../market/outcomes';
import { countUpTo } from '../../numerics/bisection';
import { getOrCompute, memoise } from '../../numerics/memo';
import type { Random } from '../../numerics/random';

/** A continuous axis is cut into this many cells, and the seller is told where a draw lies within its cell. */
export const STEPS = 2 ** 16;
const MOST_LISTED = 4096;

/** For a finite draw, the ends of its outcomes' cells, from 0 to 1. */
export type Axis = Float64Array | 'continuous';

export interface Cell {
  low: number;
  high: number;
}

export function cellOf(axis: Axis, coordinate: number): Cell {
  if (axis === 'continuous') {
    const low = Math.floor(coordinate * STEPS) / STEPS;
    return { low, high: low + 1 / STEPS };
  }
  const at = countUpTo(axis, coordinate);
  return { low: axis[at - 1], high: axis[at] };
}

/** A coordinate in the next cell up or down, which must exist. */
export function stepped(axis: Axis, coordinate: number, direction: 1 | -1): number {
  if (axis === 'continuous') return coordinate + direction / STEPS;
  const { low, high } = cellOf(axis, coordinate);
  return direction > 0 ? high : low * (1 - Number.EPSILON);
}

/** One draw of a buyer. */
export interface CubePoint {
  point: number[];
  axes: Axis[];
  /** Which options of the mixtures were drawn. Draws of one branch have the same axes. */
  branch: string;
  valuation: Construct;
  /** The valuation at another point, with the told draws as they are. All have the same form, and differ in their numbers. */
  at(point: readonly number[]): Construct;
}

function yieldsNumber(expression: Expression): boolean {
  if (typeof expression === 'number') return true;
  if (expression.kind === 'mixture') return yieldsNumber(expression.options[0]);
  if (expression.kind === 'where') return yieldsNumber(expression.body);
  return expression.kind !== 'valuation' && expression.kind !== 'variable';
}

function endsOf(outcomes: Outcome<number>[]): Float64Array {
  let total = 0;
  const ends = Float64Array.from([0, ...outcomes.map(({ probability }) => (total += probability))]);
  return ends.map(end => end / total);
}

/** The uniform numbers of one draw. The first pass makes them, and each later pass reads them again. */
class Tape {
  readonly point: number[] = [];
  readonly axes: Axis[] = [];
  branch = '';
  private readonly told: number[] = [];
  private moved?: readonly number[];
  private toldRead = 0;
  private axesRead = 0;

  constructor(private readonly random: Random) {}

  rewind(point: readonly number[]): void {
    this.moved = point;
    this.toldRead = this.axesRead = 0;
  }

  nextTold(): number {
    return (this.told[this.toldRead++] ??= this.random());
  }

  nextCoordinate(axis: Axis): number {
    if (this.moved) return this.moved[this.axesRead++];
    this.axes.push(axis);
    return this.point[this.point.push(this.random()) - 1];
  }

  enter(option: number): void {
    if (!this.moved) this.branch += `${option} `;
  }
}

/** Draws types of a valuation. A draw in which it is not monotone is an axis only if `unordered` gives it a direction. */
export function cubeSampler(valuation: Expression, unordered: Direction): (random: Random) => CubePoint {
  const monotonicityOf = monotonicityWithin(valuation);
  let tape: Tape;
  const told: Random = () => tape.nextTold();

  /** A finite number is one axis, however it is written. */
  const finiteAxis = (node: Node, direction: Direction): Sampler<Construct> | undefined => {
    if (!yieldsNumber(node) || monotonicityOf(node).variables.size > 0 || countTypes(node) === Infinity)
      return undefined;
    const listed = listNumbers(node, node.kind === 'listed' ? Infinity : MOST_LISTED);
    if (!listed) return undefined;
    if (listed.length === 1) return () => listed[0].value;
    const outcomes = direction > 0 ? listed : listed.toReversed();
    const ends = endsOf(outcomes);
    return () => outcomes[countUpTo(ends, tape.nextCoordinate(ends)) - 1].value;
  };

  const compileNode = (node: Node, direction: Direction): Sampler<Construct> => {
    const way = direction || unordered;
    const finite = way !== 0 && finiteAxis(node, way);
    if (finite) return finite;
    const children = childrenOf(node).map((child, at): Sampler<Construct> => {
      const sampler = samplerOf(child, composed(direction, monotonicityOf(node).children[at]));
      return node.kind === 'mixture' ? (...call) => (tape.enter(at), sampler(...call)) : sampler;
    });
    const sampler = compileWith(node, children, (construct, operands) => ({ ...construct, operands }));
    if (isFixed(node)) {
      const fixed = sampler(told, []);
      return () => fixed;
    }
    const rising: Random = () => tape.nextCoordinate('continuous');
    const source = node.kind !== 'continuous' || way === 0 ? told : way > 0 ? rising : (): number => 1 - rising();
    return (_, variables) => sampler(source, variables);
  };

  const compiled = memoise<Node, Map<Direction, Sampler<Construct>>>(() => new Map());
  const samplerOf = (expression: Expression, direction: Direction): Sampler<Construct> =>
    typeof expression === 'number'
      ? (): number => expression
      : getOrCompute(compiled(expression), direction, () => compileNode(expression, direction));

  const root = samplerOf(valuation, 1);
  return random => {
    const own = (tape = new Tape(random));
    const drawn = root(told, []) as Construct;
    const at = (point: readonly number[]): Construct => {
      (tape = own).rewind(point);
      return root(told, []) as Construct;
    };
    return { point: own.point, axes: own.axes, branch: own.branch, valuation: drawn, at };
  };
}
