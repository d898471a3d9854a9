import type { Bundle } from '../model/expression';
import { Encoder } from '../model/valuations/encoder';
import { topValue } from '../model/valuations/tables';
import type { Valuation } from '../model/valuations/valuation';
import { solveInteger } from './glpk';
import { scaled, type Terms } from './program';

/** GLPK's tolerances on the objective are partly absolute, so a larger one is solved more finely. */
const OBJECTIVE_SCALE = 1000;

/**
 * Disjoint bundles with the greatest total of value less price, as one MILP: a demand query for one buyer,
 * an optimal allocation at no prices. When time runs out, the best found comes back unproved.
 */
export function allocateByMilp(
  valuations: readonly Valuation[],
  prices: Float64Array,
  seconds: number,
): { bundles: Bundle[]; proved: boolean } {
  const encoder = new Encoder(valuations.reduce((most, valuation) => Math.max(most, topValue(valuation)), 0) || 1);
  const { program, unit, refiners } = encoder;
  const claims = Array.from(prices, (): Terms => []);
  const held = valuations.map(valuation => {
    const top = topValue(valuation);
    const variables = new Map(
      valuation.items.map(item => {
        const affordable = prices[item] < top;
        const variable = program.variable({ upper: Number(affordable), objective: affordable ? (-OBJECTIVE_SCALE * prices[item]) / unit : 0 });
        claims[item].push([variable, 1]);
        return [item, variable];
      }),
    );
    program.reward(scaled(valuation.encode(encoder, item => variables.get(item) as number), OBJECTIVE_SCALE));
    return variables;
  });
  for (const terms of claims) if (terms.length > 1) program.atMost(terms, 1);

  const deadline = Date.now() + 1000 * seconds;
  for (;;) {
    const { stopped, best } = solveInteger(program, Math.max(0.05, (deadline - Date.now()) / 1000));
    if (!best) return { bundles: valuations.map(() => []), proved: false };
    const bundles = held.map(variables => [...variables].filter(([, variable]) => best.values[variable] > 0.6).map(([item]) => item));
    const refined = refiners.filter(refine => refine(best.values)).length > 0;
    if (!refined || Date.now() > deadline) return { bundles, proved: !refined && stopped === 'optimal' };
  }
}
