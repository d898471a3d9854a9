import { fixedValuation } from '../../market/draw';
import type { Valuation } from '../../market/valuations/valuation';
import { sampleMean } from '../../sale/expectation';
import { goodAllocation } from '../../solve/allocation';
import { type CubePoint, cubeSampler } from './cube';
import { type Flow, inflowsOf } from './flow';
import { type Lots, lotsOf } from './lots';
import { atLeastSum } from './virtual-valuation';

/** The virtual value of each lot. */
export function virtualWorth(lots: Lots, flow: Flow, type: CubePoint): Float64Array {
  const own = lots.worthOf(type.valuation);
  const virtual = own.slice();
  for (const { point, rate } of inflowsOf(flow, type)) {
    const other = lots.worthOf(type.at(point));
    for (let lot = 0; lot < own.length; lot++) virtual[lot] -= rate * (other[lot] - own[lot]);
  }
  return virtual;
}

/** At least the virtual value of every bundle. The flow may not be adjusted, since it must come from higher types. */
export function virtualValuation(flow: Flow, type: CubePoint): Valuation {
  const others = inflowsOf(flow, type).map(({ point, rate }) => ({ valuation: type.at(point), factor: -rate }));
  const own = { valuation: type.valuation, factor: others.reduce((total, { factor }) => total - factor, 1) };
  return fixedValuation(atLeastSum([own, ...others]), false);
}

interface Question {
  flows: Flow[];
  /** For an allocation that has to be searched: the time for a MILP, and by what share its bound may pass it. */
  seconds: number;
  gap: number;
}

/** The best total virtual value of any allocation, or a little more. */
export const VIRTUAL_WELFARE = sampleMean('virtual welfare', (space, { flows, seconds, gap }: Question) => {
  const samplers = space.cohorts.map(({ buyer }, cohort) => cubeSampler(buyer.valuation, flows[cohort].unordered));
  const lots = lotsOf(space.market);
  return random => {
    const { cohortOf, itemCount } = space;
    if (lots) return [lots.allocate(cohortOf.map(at => virtualWorth(lots, flows[at], samplers[at](random))))];
    const valuations = cohortOf.map(at => virtualValuation(flows[at], samplers[at](random)));
    return [goodAllocation(valuations, itemCount, seconds, gap).upper];
  };
});
