import { WorkBudget } from '../../numerics/budget';

/** Work that cannot be foreseen from a valuation's size. Callers charge what it grows by to their own budgets. */
export const oracleWork = new WorkBudget();

/** The charge for a query that goes to the MILP. A search that stands in for one is charged no more. */
export const MILP_STEPS = 1e7;
