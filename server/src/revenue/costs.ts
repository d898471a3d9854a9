import { MOST_TABULATED } from '../market/valuations/menu';
import { randomStream } from '../numerics/random';
import { drawValuation } from '../market/draw';
import type { Bundle, Expression } from '../market/expression';
import { sizeOf } from '../market/outcomes';
import { BudgetAdditive } from '../market/valuations/budget-additive';
import type { Valuation } from '../market/valuations/valuation';

/** Rough counts of steps, which size the searches and the samples. */
export interface Costs {
  /** One demand query. */
  queryCost: number;
  /** Drawing a valuation and making it ready for queries. */
  drawCost: number;
}

const MOST_SCANNED = 18;
const MILP_COST = 2e6;
/** For each item. */
const KNAPSACK_COST = 40;
const PROBES = 4;

/** Follows a demand query through a few drawn valuations, to see whether it ends in closed forms, tables or a MILP. */
export function costsOf(expression: Expression, m: number): Costs {
  const size = sizeOf(expression);
  const prices = new Float64Array(m);
  let scanned = 0;
  let solved = 0;
  const probe = (valuation: Valuation): Bundle => {
    const count = valuation.items.length;
    const closedForm = valuation.bestBundle?.(prices, probe);
    if (!closedForm && count > MOST_SCANNED) solved += MILP_COST;
    else if (!closedForm || (count <= MOST_TABULATED && !valuation.preferredBundle)) scanned += 2 ** count;
    else if (valuation instanceof BudgetAdditive) solved += KNAPSACK_COST * count;
    return closedForm ?? [];
  };
  const random = randomStream(0, 'revenue: costs');
  const seen = new Set<Valuation>();
  for (let draw = 0; draw < PROBES; draw++) seen.add(drawValuation(expression, random));
  for (const valuation of seen) probe(valuation);
  return {
    queryCost: 100 + m + 3 * Math.min(size, 50 * m) + (scanned / 2 + solved) / seen.size,
    drawCost: seen.size < PROBES ? 100 : 200 + 40 * size + (20 * scanned) / seen.size,
  };
}
