import { Moments } from '../../compute/estimate';
import type { Run } from '../../compute/run';
import { solveRungs } from '../../solve/configuration';
import type { Economy } from '../economy';
import { sampledProfile } from '../expectation';
import { byClass, classMeans } from '../item-means';
import { asProfile } from '../profiles';
import type { FloorGauges } from './floors';
import { bestOf, searchPrices } from './space';

const STEPS = 1.5e9;
/** Off the ladder, where the theorem's recipe works as well. */
const OTHER_CAPACITIES = [0.85, 0.67, 0.37];

/** Rough prices q·E y(q²) from a few profiles: they only start a search. */
function offLadderPrices(economy: Economy, run: Run): Float64Array[] {
  const { steps, profiles } = economy.plan(run.options);
  const count = Math.min(40, 4 * profiles, Math.floor(2e7 / steps));
  const classes = economy.itemClasses();
  if (count === 0) return [];
  const means = OTHER_CAPACITIES.map(() => new Moments(classes.length));
  for (let index = 0; index < count; index++) {
    const { parties } = asProfile(economy, sampledProfile(economy, run.options.seed, 'choosing', index));
    solveRungs(
      parties,
      economy.itemCount,
      OTHER_CAPACITIES.map(q => q * q),
    ).forEach(({ itemDuals }, at) => means[at].add(classMeans(classes, itemDuals, OTHER_CAPACITIES[at])));
  }
  return means.map(moments => byClass(classes, economy.itemCount, at => moments.mean(at)));
}

/** The prices with the highest floor found: never below that of one of the `rivals`. */
export function safestPrices(
  economy: Economy,
  run: Run,
  { quick, careful }: FloorGauges,
  {
    rivals,
    starts,
    scale,
    deadline,
  }: { rivals: Float64Array[]; starts: Float64Array[]; scale: number; deadline: number },
): { prices: Float64Array; cutShort: boolean } {
  const found = searchPrices(economy, run, {
    name: 'safest',
    starts: [...rivals, ...(quick.steps < STEPS / 50 ? [...starts, ...offLadderPrices(economy, run)] : [])],
    score: prices => quick.floor(prices),
    stepsEach: quick.steps,
    steps: Math.max(STEPS, 8 * quick.steps),
    scale,
    deadline,
  });
  return { ...found, prices: bestOf([...rivals, found.prices], prices => careful.floor(prices)) };
}
