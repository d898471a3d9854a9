import { TERM_STEPS } from '../budget';
import { Algebra } from './algebra';
import type { Box, Point } from './box';
import { jumps } from '../../../market/expression';
import type { Interval } from '../../../market/interval';
import type { Draw, Formula, Symbolic } from './term';

/** Something that a random number must never do. */
export interface Fault {
  isShownBy(value: number): boolean;
  isRuledOutBy(range: Interval): boolean;
  /** A second, costlier way to rule it out. */
  isRuledOutByAlgebra?(algebra: Algebra, term: Symbolic): boolean;
  /** Whether a fault at one point of a continuous draw implies a fault on a stretch of it. */
  spreads: boolean;
}

export const NEGATIVE: Fault = {
  isShownBy: value => value < 0 && Number.isFinite(value),
  isRuledOutBy: range => range.low >= 0,
  isRuledOutByAlgebra: (algebra, term) => algebra.neverNegative(term),
  spreads: true,
};

export interface Found {
  value: number;
  /** The value of any other term in the same outcome. */
  alongside(term: Symbolic): number;
}

const MOST_BOXES = 5000;
/** How far out an unbounded draw is tried. Near first, so that a witness has modest numbers. */
const REACHES = [10, 1e3, 1e6, 1e12, 1e40];
/** Where a continuous draw is tried when its ends prove nothing: no fraction that a user would write. */
const INSET = Math.SQRT2 / 1000;
/** Around a jump, a box narrower than this share of its place shows only rounding. */
const NARROWEST = 1e-7;

function hasJumps(term: Symbolic, seen = new Set<Symbolic>()): boolean {
  if (typeof term === 'number' || term.kind === 'draw' || seen.has(term)) return false;
  seen.add(term);
  return (term.kind === 'formula' && jumps(term.operator)) || term.operands.some(operand => hasJumps(operand, seen));
}

function isTooNarrow(draw: Draw, box: Box): boolean {
  const [low, high] = box.limits(draw);
  return (
    !draw.finite && high - low < NARROWEST * Math.max(Math.abs(low), draw.high < Infinity ? draw.high - draw.low : 1)
  );
}

/** Whether the formula rises (1) or falls (-1) with each operand, judged at the middle of the others' ranges. */
function slopes({ operator, operands }: Formula, box: Box): number[] {
  const signs = operands.map(operand => (box.range(operand).low + box.range(operand).high < 0 ? -1 : 1));
  const product = signs.reduce<number>((a, b) => a * b, 1);
  if (operator === 'negate') return [-1];
  if (operator === 'abs') return signs;
  if (operator === 'product') return signs.map(sign => sign * product);
  if (operator === 'quotient') return [signs[1], -signs[0]];
  if (operator === 'power') return [signs[1], box.range(operands[0]).high > 1 ? 1 : -1];
  return operands.map(() => 1);
}

/** The corner of the box that makes the term least, if each draw occurs once; otherwise a good guess. */
function lowCorner(root: Symbolic, box: Box, reach: number, inset: number): Point {
  const point: Point = new Map();
  const seen = new Set<Symbolic>();
  const push = (term: Symbolic, direction: number): void => {
    if (typeof term === 'number' || seen.has(term)) return;
    seen.add(term);
    box.budget.spend(2 * TERM_STEPS);
    if (term.kind === 'draw') {
      const [low, top] = box.limits(term);
      const high = top === Infinity ? Math.max(low, 1) * reach : top;
      // Each draw has a margin of its own, since two that are equal would be a coincidence too.
      const margin = term.finite ? 0 : inset * (high - low) * (1 + Math.sin(point.size) / 2);
      point.set(term, direction < 0 ? low + margin : high - margin);
    } else if (term.kind === 'choice') {
      const ends = box.options(term).map(option => (direction < 0 ? -box.range(option).low : box.range(option).high));
      const best = ends.reduce((leader, end, place) => (end > ends[leader] ? place : leader), 0);
      if (!point.has(term.selector)) point.set(term.selector, box.limits(term.selector)[0] + best);
      push(term.operands[point.get(term.selector)!], direction);
    } else {
      const signs = term.kind === 'formula' ? slopes(term, box) : undefined;
      term.operands.forEach((operand, place) => push(operand, direction * (signs?.[place] ?? 1)));
    }
  };
  push(root, -1);
  return point;
}

/** `isSmooth` says that the term has no jumps. At a jump, one point says nothing of the points around it. */
function probe(
  term: Symbolic,
  fault: Fault,
  box: Box,
  open: Draw[],
  isFirst: boolean,
  isSmooth: boolean,
): Found | undefined {
  const unbounded = isFirst && open.some(draw => box.limits(draw)[1] === Infinity);
  // Far out a formula may overflow, but never with a probability that counts.
  const reaches = unbounded && fault.spreads ? REACHES.slice(0, isSmooth ? undefined : 3) : REACHES.slice(0, 1);
  const anyPointCounts = fault.spreads && isSmooth;
  const points = reaches.map(reach => lowCorner(term, box, reach, anyPointCounts ? 0 : INSET));
  if (anyPointCounts) points.push(new Map());
  for (const point of points) {
    const value = box.valueAt(term, point);
    if (fault.isShownBy(value)) return { value, alongside: other => box.valueAt(other, point) };
  }
  return undefined;
}

/** Shared draws are what blurs the bounds, so they are split first; continuous ones take turns. */
function drawToSplit(open: Map<Draw, boolean>, depth: number): Draw {
  const shared = [...open.keys()].filter(draw => open.get(draw));
  const all = [...open.keys()];
  const finite = (shared.length > 0 ? shared : all).find(draw => draw.finite);
  const pool = shared.length > 0 && depth % 3 < 2 ? shared : all;
  return finite ?? pool[Math.floor(depth / 3) % pool.length];
}

/** Branch and bound over the whole support: an outcome with the fault, a proof that none exists, or neither. */
export function search(term: Symbolic, fault: Fault, whole: Box): Found | 'never' | 'unsettled' {
  if (typeof term === 'number')
    return fault.isShownBy(term) ? { value: term, alongside: other => whole.valueAt(other, new Map()) } : 'never';

  const isSmooth = !hasJumps(term);
  let verdict: 'never' | 'unsettled' = 'never';
  const queue = [{ box: whole, depth: 0 }];
  for (const { box, depth } of queue) {
    if (fault.isRuledOutBy(box.range(term))) continue;
    const open = box.openDraws([term]);
    const found = probe(term, fault, box, [...open.keys()], depth === 0, isSmooth);
    if (found) return found;
    if (open.size === 0 || fault.isRuledOutByAlgebra?.(new Algebra(box), term)) continue;
    if (queue.length > MOST_BOXES) return 'unsettled';
    const splittable = isSmooth ? open : new Map([...open].filter(([draw]) => !isTooNarrow(draw, box)));
    if (splittable.size === 0) verdict = 'unsettled';
    else for (const half of box.halves(drawToSplit(splittable, depth))) queue.push({ box: half, depth: depth + 1 });
  }
  return verdict;
}
