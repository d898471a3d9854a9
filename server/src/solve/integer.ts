import type { Highs } from 'highs';
import { totalOver } from '../market/bundle';
import { type Bundle, folder } from '../market/expression';
import type { Market } from '../market/market';
import { KINDS } from '../market/valuations';
import { Encoder } from '../market/valuations/encoder';
import { topValue } from '../market/valuations/tables';
import { purchase } from '../market/valuations/ties';
import type { Valuation } from '../market/valuations/valuation';
import { deadlineIn, isPast, secondsUntil } from '../numerics/clock';
import { memoise } from '../numerics/memo';
import { type IntegerSolution, type Program, scaled, type Terms } from '../numerics/program';
import { loadSolver, solveInteger } from './glpk';
import { loadHighs } from './highs';
import { HighsModel } from './highs-model';
import { MOST_SCANNED } from './scan';

/** GLPK's tolerances on the objective are partly absolute, so a larger one is solved more finely. */
const OBJECTIVE_SCALE = 1000;

/** A variable that is 1 when the buyer takes the bundle. */
interface BundleVariable {
  variable: number;
  bundle: Bundle;
}

/** A variable for each bid makes a far smaller program than one for each item as well. */
function encodeBuyer(valuation: Valuation, prices: Float64Array, encoder: Encoder): BundleVariable[] {
  const { program } = encoder;
  const worth = (amount: number): number => (OBJECTIVE_SCALE * amount) / encoder.unit;
  const bids = valuation.bids?.().filter(({ bundle, value }) => value > totalOver(bundle, prices));
  if (bids) {
    return encoder.oneOf(bids.length).map((variable, at) => {
      program.reward([[variable, worth(bids[at].value - totalOver(bids[at].bundle, prices))]]);
      return { variable, bundle: bids[at].bundle };
    });
  }
  const top = topValue(valuation);
  const holds = new Map(
    valuation.items.map(item => [
      item,
      program.variable(prices[item] < top ? { upper: 1, objective: -worth(prices[item]) } : { upper: 0 }),
    ]),
  );
  const valueTerms = valuation.encode(encoder, item => holds.get(item) as number);
  program.reward(scaled(valueTerms, OBJECTIVE_SCALE));
  return Array.from(holds, ([item, variable]) => ({ variable, bundle: [item] }));
}

/** True of large tables and set covers, which take a variable for each bundle or many rounds of added rows. */
export const isHeavyInMilp = memoise((valuation: Valuation): boolean => {
  const encoder = new Encoder(1);
  encodeBuyer(valuation, new Float64Array((valuation.items.at(-1) ?? 0) + 1), encoder);
  return encoder.refiners.length > 0 || encoder.program.variables.length > 1000;
});

/** For the programs that GLPK's tolerances are too coarse for. */
let highs: Highs | undefined;

/**
 * Loads the solvers that a market's MILPs can need on this thread. HiGHS takes a tenth of a second, so it is loaded
 * only where a demand query may have no other method: for valuations made of parts, on more items than can be scanned.
 */
export async function loadSolversFor({ items, buyers }: Market): Promise<void> {
  const hasParts = folder<boolean>(
    () => false,
    (node, children) => children.includes(true) || (node.kind === 'valuation' && KINDS[node.form].layout === 'parts'),
  );
  const isNeeded = items.length > MOST_SCANNED && buyers.some(buyer => hasParts(buyer.valuation));
  [highs] = await Promise.all([isNeeded ? loadHighs() : undefined, loadSolver()]);
}

/** GLPK's tolerance of 1e-5 on the largest coefficient can hide the smallest one, once they are this far apart. */
const WIDE_RANGE = 1e4;

function hasWideRange({ variables, rows }: Program): boolean {
  const isWide = (coefficients: number[]): boolean => {
    const sizes = coefficients.map(Math.abs).filter(size => size > 0);
    const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
    return sizes.some(size => size * WIDE_RANGE < largest);
  };
  return isWide(variables.map(each => each.objective)) || rows.some(row => isWide(row.terms.map(term => term[1])));
}

function solveByHighs(solver: Highs, program: Program, seconds: number): IntegerSolution {
  const model = new HighsModel(solver, program);
  try {
    return model.solveInteger(seconds);
  } finally {
    model.dispose();
  }
}

interface MilpAllocation {
  bundles: Bundle[];
  /** The solver finished, and the bundles are worth what it claims, in our own arithmetic. */
  finished: boolean;
  /** Besides, its tolerances are fine enough for these values. */
  proved: boolean;
}

/** A claim may differ from the bundles' own worth by this share of the highest v(M). */
const ROUNDING = 1e-9;

/**
 * Disjoint bundles with the greatest total of value less price, as one MILP: a demand query for one buyer,
 * an optimal allocation at no prices. When time runs out, the best found comes back unproved.
 */
export function allocateByMilp(valuations: Valuation[], prices: Float64Array, seconds: number): MilpAllocation {
  const encoder = new Encoder(valuations.reduce((most, valuation) => Math.max(most, topValue(valuation)), 0) || 1);
  const { program, refiners, unit } = encoder;
  const claims = valuations.map(valuation => encodeBuyer(valuation, prices, encoder));
  const byItem = Array.from(prices, (): Terms => []);
  for (const { variable, bundle } of claims.flat()) for (const item of bundle) byItem[item].push([variable, 1]);
  for (const terms of byItem) if (terms.length > 1) program.atMost(terms, 1);

  const deadline = deadlineIn(seconds);
  const solveBy = (solve: typeof solveInteger): Omit<MilpAllocation, 'proved'> & { worth: number } => {
    for (;;) {
      const { stopped, best } = solve(program, Math.max(0.05, secondsUntil(deadline)));
      if (!best) return { bundles: valuations.map(() => []), finished: false, worth: 0 };
      const refined = refiners.filter(refine => refine(best.values)).length > 0;
      if (refined && !isPast(deadline)) continue;
      const bundles = claims.map(own =>
        own.flatMap(({ variable, bundle }) => (best.values[variable] > 0.6 ? bundle : [])),
      );
      const worth = bundles.reduce((total, bundle, at) => total + purchase(valuations[at], bundle, prices).utility, 0);
      const meetsClaim = Math.abs(worth / unit - best.objective / OBJECTIVE_SCALE) <= ROUNDING * valuations.length;
      return { bundles, worth, finished: stopped === 'optimal' && !refined && meetsClaim };
    }
  };

  const first = solveBy(solveInteger);
  const proved = first.finished && !hasWideRange(program);
  if (proved || !highs || isPast(deadline)) return { ...first, proved };
  const second = solveBy(solveByHighs.bind(null, highs));
  return { ...(first.worth > second.worth ? first : second), finished: second.finished, proved: second.finished };
}
