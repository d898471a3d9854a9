import {
  applyToIntervals,
  between,
  continuum,
  hull,
  type Interval,
  rangeOfList,
  singleton,
} from '../../../market/interval';
import { getOrCompute } from '../../../numerics/memo';
import { type CheckBudget, TERM_STEPS } from '../budget';
import { calculate, type Choice, type Draw, type Symbolic } from './term';

export type Limits = readonly [low: number, high: number];

/** One outcome: a position for each draw that matters. The others stand in the middle of their limits. */
export type Point = Map<Draw, number>;

/** A set of outcomes, in which each draw keeps within limits of its own. */
export class Box {
  private readonly ranges = new Map<Symbolic, Interval>();

  constructor(
    readonly budget: CheckBudget,
    private readonly narrowed: ReadonlyMap<Draw, Limits> = new Map(),
  ) {}

  limits(draw: Draw): Limits {
    return this.narrowed.get(draw) ?? [draw.low, draw.high];
  }

  narrow(draw: Draw, limits: Limits): Box {
    this.budget.spend(TERM_STEPS * (1 + this.narrowed.size));
    return new Box(this.budget, new Map(this.narrowed).set(draw, limits));
  }

  middle(draw: Draw): number {
    const [low, high] = this.limits(draw);
    if (draw.finite) return Math.floor((low + high) / 2);
    return high === Infinity ? Math.max(2 * low + 1, low * low) : low / 2 + high / 2;
  }

  halves(draw: Draw): Box[] {
    const [low, high] = this.limits(draw);
    const middle = this.middle(draw);
    return [this.narrow(draw, [low, middle]), this.narrow(draw, [draw.finite ? middle + 1 : middle, high])];
  }

  options(choice: Choice): Symbolic[] {
    const [low, high] = this.limits(choice.selector);
    return choice.operands.slice(low, high + 1);
  }

  /** Holds every value that the term takes in this box. */
  range(term: Symbolic): Interval {
    if (typeof term === 'number') return singleton(term);
    return getOrCompute(this.ranges, term, () => this.enclose(term));
  }

  private enclose(term: Exclude<Symbolic, number>): Interval {
    this.budget.spend(TERM_STEPS * (term.kind === 'draw' ? 1 : term.operands.length));
    if (term.kind === 'draw') return this.encloseDraw(term);
    if (term.kind === 'choice') return hull(this.options(term).map(option => this.range(option)));
    const ranges = term.operands.map(operand => this.range(operand));
    if (term.kind === 'formula') return applyToIntervals(term.operator, ranges);
    if (term.kind === 'shape') return between(0, Infinity);
    const highs = ranges.map(range => range.high);
    const high = highs.every(Number.isFinite) ? term.apply(highs) : Infinity;
    return between(term.apply(ranges.map(range => Math.max(0, range.low))), high);
  }

  private encloseDraw(draw: Draw): Interval {
    const [low, high] = this.limits(draw);
    if (!draw.finite) return continuum(low, high);
    if (!draw.values) return { ...between(low, high), zero: low === 0, whole: true };
    if (low === high) return singleton(draw.values[low]);
    const all = rangeOfList(draw.values);
    const [least, most] = [draw.values[low], draw.values[high]];
    return { ...all, low: least, high: most, zero: all.zero && least <= 0 && most >= 0 };
  }

  valueAt(root: Symbolic, point: Point): number {
    const known = new Map<Symbolic, number>();
    const position = (draw: Draw): number => point.get(draw) ?? this.middle(draw);
    const visit = (term: Symbolic): number => {
      if (typeof term === 'number') return term;
      this.budget.spend(TERM_STEPS);
      if (term.kind === 'draw') return term.values?.[position(term)] ?? position(term);
      if (term.kind === 'choice') return visit(term.operands[position(term.selector)]);
      if (term.kind === 'shape') return NaN;
      if (!known.has(term)) {
        const operands = term.operands.map(visit);
        known.set(term, term.kind === 'formula' ? calculate(term.operator, operands) : term.apply(operands));
      }
      return known.get(term)!;
    };
    return visit(root);
  }

  /** The draws that still vary and can affect the terms, each with whether it reaches them by several paths. */
  openDraws(roots: readonly Symbolic[]): Map<Draw, boolean> {
    const visits = new Map<Symbolic, number>();
    const open = new Map<Draw, boolean>();
    const visit = (term: Symbolic): void => {
      if (typeof term === 'number') return;
      this.budget.spend(TERM_STEPS);
      const earlier = visits.get(term) ?? 0;
      if (earlier === 2) return;
      visits.set(term, earlier + 1);
      if (term.kind === 'draw') {
        const [low, high] = this.limits(term);
        if (low < high) open.set(term, earlier > 0);
      } else if (term.kind === 'choice') [term.selector, ...this.options(term)].forEach(visit);
      else term.operands.forEach(visit);
    };
    roots.forEach(visit);
    return open;
  }
}
