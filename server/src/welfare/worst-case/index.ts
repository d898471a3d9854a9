import type { Run } from '../../market/run';
import { allowanceBy, ALLOWANCES, allowanceUnder, WorkBudget } from '../../numerics/budget';
import { ACCURACY, exactly, type Figure, lowerLimit } from '../../numerics/figure';
import { addsUp, isSplit, pricedBlocks } from '../../sale/blocks';
import { hasOneWorstOrder, mapItems } from '../../sale/by-item';
import { worstForOneItem } from '../../sale/one-item';
import type { TypeSpace } from '../../sale/type-space';
import { exactWorstCase } from '../../sale/worst-case';
import type { SaleFigures } from '../sale-figures';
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

/**
 * The sum over items for additive buyers. It holds however a buyer's values for different items are correlated, since
 * whether an item sells depends on that item's values alone.
 */
function byItem(space: TypeSpace, { options }: Run, prices: Float64Array, budget: WorkBudget): Listed | undefined {
  const markets = space.itemMarkets(options);
  if (!markets) return undefined;
  const parts = mapItems(markets, prices, ({ groups }, price) =>
    budget.isExhausted ? undefined : worstForOneItem(groups, price, budget),
  );
  if (!parts.every(part => part !== undefined)) return undefined;
  const { first } = parts.find(part => part.value > 0) ?? parts[0];
  return {
    value: parts.reduce((total, part) => total + part.value, 0),
    open: [],
    first: hasOneWorstOrder(markets) ? space.cohorts[first].members[0] : undefined,
  };
}

/** The market as one if `steps` pay for that, and otherwise the sum over its blocks, which is a lower bound. */
function listedWorstCase(space: TypeSpace, run: Run, prices: Float64Array, steps: number): Listed {
  const whole = exactWorstCase(space, prices, new WorkBudget(isSplit(space) && addsUp(space) ? steps / 100 : steps));
  const found = whole ? { ...whole, open: [] } : byItem(space, run, prices, new WorkBudget(steps));
  if (found || !isSplit(space)) return found ?? { value: 0, open: [0] };
  const blocks = pricedBlocks(space, prices);
  const budget = new WorkBudget(steps);
  const parts = blocks.map(block => exactWorstCase(block.space, block.prices, budget));
  const open = parts.flatMap((part, at) => (part ? [] : [at]));
  const value = parts.reduce((total, part, at) => total + (part?.value ?? 0) * blocks[at].copies.length, 0);
  return { value, open, first: addsUp(space) && open.length === 0 ? parts[0]!.first : undefined };
}

/** Welfare against an adversary who picks the order as the sale goes on and breaks every tie, or a lower bound on it. */
export async function worstCaseOf(
  space: TypeSpace,
  run: Run,
  prices: Float64Array,
  worstOrder?: SaleFigures['worst'],
): Promise<WorstCaseFigure | undefined> {
  run.progress('Finding the worst case', 0);
  const steps = allowanceBy(run.deadline, allowanceUnder(run.options, ALLOWANCES.worstCase.exact));
  const { value, first, open } = listedWorstCase(space, run, prices, steps);
  if (open.length === 0) {
    // An order that does no better than the sum over blocks shows that sum to be the worst case.
    const isMet = worstOrder?.welfare.exact && worstOrder.welfare.value <= value * (1 + ACCURACY);
    const known = first ?? (isMet ? worstOrder.order[0] : undefined);
    return known === undefined
      ? { figure: { ...exactly(value), bound: 'lower' } }
      : { figure: exactly(value), first: known };
  }
  if (run.options.method === 'exact') return undefined;
  const whole = isSplit(space) && addsUp(space) ? undefined : await sampledWorstCase(space, run, prices);
  if (whole || !isSplit(space)) return whole && { figure: whole };
  const rest = await sampledWorstCase(space, run, prices, open);
  return rest && { figure: lowerLimit(value + rest.value, rest.samples) };
}
