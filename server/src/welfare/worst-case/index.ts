import type { Run } from '../../market/run';
import { ALLOWANCES, allowanceUnder, WorkBudget } from '../../numerics/budget';
import { exactly, type Figure, lowerLimit } from '../../numerics/figure';
import { pricedBlocks } from '../../sale/blocks';
import type { TypeSpace } from '../../sale/type-space';
import { exactWorstCase } from '../../sale/worst-case';
import { sampledWorstCase } from './sampled';

export interface WorstCaseFigure {
  figure: Figure;
  /** The buyer whom the adversary sends first, when the figure is the worst case itself. */
  first?: number;
}

/** What needs no samples. `value` leaves out the priced blocks that are `open`. */
interface Listed {
  value: number;
  first?: number;
  open: number[];
}

/** The market as one if `steps` pay for that, and otherwise the sum over its blocks, which is a lower bound. */
export function listedWorstCase(space: TypeSpace, prices: Float64Array, steps: number): Listed {
  const blocks = pricedBlocks(space, prices);
  const isSplit = blocks[0].space !== space;
  // The sum is the worst case itself when no block would be served better by an order of its own.
  const addsUp = space.cohorts.length === 1 || (blocks.length === 1 && blocks[0].copies.length === 1);
  const whole = exactWorstCase(space, prices, new WorkBudget(isSplit && addsUp ? steps / 100 : steps));
  if (whole || !isSplit) return whole ? { ...whole, open: [] } : { value: 0, open: [0] };
  const budget = new WorkBudget(steps);
  const parts = blocks.map(block => exactWorstCase(block.space, block.prices, budget));
  const open = parts.flatMap((part, at) => (part ? [] : [at]));
  const value = parts.reduce((total, part, at) => total + (part?.value ?? 0) * blocks[at].copies.length, 0);
  return { value, open, first: addsUp && open.length === 0 ? parts[0]!.first : undefined };
}

/** Welfare against an adversary who picks the order as the sale goes on and breaks every tie, or a lower bound on it. */
export async function worstCaseOf(
  space: TypeSpace,
  run: Run,
  prices: Float64Array,
): Promise<WorstCaseFigure | undefined> {
  run.progress('Finding the worst case', 0);
  const { value, first, open } = listedWorstCase(
    space,
    prices,
    allowanceUnder(run.options, ALLOWANCES.worstCase.exact),
  );
  if (open.length === 0)
    return { figure: first === undefined ? { ...exactly(value), bound: 'lower' } : exactly(value), first };
  if (run.options.method === 'exact') return undefined;
  const isSplit = pricedBlocks(space, prices)[0].space !== space;
  const whole = isSplit && space.cohorts.length === 1 ? undefined : await sampledWorstCase(space, run, prices);
  if (whole || !isSplit) return whole && { figure: whole };
  const rest = await sampledWorstCase(space, run, prices, open);
  return rest && { figure: lowerLimit(value + rest.value, rest.samples) };
}
