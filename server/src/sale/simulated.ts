import { range } from '../market/bundle';
import type { Options } from '../market/options';
import { sizeOf } from '../market/outcomes';
import { MOST_TABULATED } from '../market/valuations/menu';
import { oracleWork } from '../market/valuations/oracle-work';
import type { Valuation } from '../market/valuations/valuation';
import { WorkBudget } from '../numerics/budget';
import { aspe, type Mechanism, serve } from './mechanism';
import { sampledProfile, type SampleSet } from './profiles';
import { type Sale, type SaleState, welfareIn } from './sale';
import type { TypeSpace } from './type-space';

/** A rough cost of one buyer's choice, apart from what the demand oracle counts itself. */
function choiceSteps(valuation: Valuation): number {
  const count = valuation.items.length;
  if (valuation.preferredBundle) return 200 + 10 * count * (valuation.alternatives?.()?.length ?? 4);
  return 300 + (count <= MOST_TABULATED ? 2 ** (count + 1) : 0);
}

interface SimulatedState extends SaleState {
  /** For each profile, the prices of what is left. */
  offered: Float64Array;
}

/** The sale averaged over a fixed set of profiles: for comparing prices and orders, never for figures. */
export class SimulatedSale implements Sale<SimulatedState> {
  readonly budget = new WorkBudget();
  private readonly mechanism: Mechanism;

  constructor(
    private readonly profiles: Valuation[][],
    private readonly prices: Float64Array,
  ) {
    this.mechanism = aspe(prices);
  }

  start(): SimulatedState {
    const offered = new Float64Array(this.profiles.length * this.prices.length);
    this.profiles.forEach((_, at) => offered.set(this.prices, at * this.prices.length));
    return { welfare: 0, utility: 0, offered };
  }

  serve(state: SimulatedState, buyer: number): SimulatedState {
    const { profiles } = this;
    const count = this.prices.length;
    const next = { welfare: state.welfare, utility: 0, offered: state.offered.slice() };
    const before = oracleWork.spent;
    profiles.forEach((profile, at) => {
      const ownOffer = next.offered.subarray(at * count, (at + 1) * count);
      const { value, utility } = serve(this.mechanism, buyer, profile[buyer], ownOffer);
      next.welfare += value / profiles.length;
      next.utility += utility / profiles.length;
    });
    this.budget.charge(profiles.length * choiceSteps(profiles[0][buyer]) + oracleWork.spent - before);
    return next;
  }
}

/** What it costs to run the sale once on each of the profiles. */
export function simulationSteps(profiles: Valuation[][], prices: Float64Array): number {
  const sale = new SimulatedSale(profiles, prices);
  welfareIn(sale, range(profiles[0].length));
  return sale.budget.spent;
}

/** As many profiles of a set as `steps` pay for, if one sale on all of them is to cost that. They are kept in memory. */
export function profilesWithin(
  space: TypeSpace,
  options: Options,
  set: SampleSet,
  prices: Float64Array,
  steps: number,
  most: number,
): Valuation[][] {
  const first = sampledProfile(space, options.seed, set, 0);
  const size = space.market.buyers.reduce((total, buyer) => total + sizeOf(buyer.valuation) + 30, 0);
  const count = Math.max(4, Math.min(most, steps / simulationSteps([first], prices), 1e7 / size));
  return range(Math.floor(count)).map(index => (index === 0 ? first : sampledProfile(space, options.seed, set, index)));
}
