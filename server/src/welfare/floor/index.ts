// The floor: the least, over all sets T of items, of p(T) plus the buyers' expected utility outside T.
// It is the sum of the floors of independent blocks.

import { ascending, totalOver } from '../../market/bundle';
import type { Note } from '../../market/notes';
import type { Run } from '../../market/run';
import { exactly, type Figure } from '../../numerics/figure';
import { getOrCompute } from '../../numerics/memo';
import { blocksAt, type PricedBlock } from '../../sale/blocks';
import { refuseInexact } from '../../sale/expectation';
import type { TypeSpace } from '../../sale/type-space';
import type { FloorWitness } from '../results';
import { floorByItem } from './by-item';
import { MOST_LISTED_ITEMS } from './evaluator';
import type { BlockFloor } from './exact';
import { listedFloor } from './listed';
import { floorAllowances, planFloor } from './plan';
import { FLOOR_STAGE, sampledFloor } from './sampled';

export { FLOOR } from './sampled';

export interface Floor {
  figure: Figure;
  /** Given when the figure is the floor itself, exactly. */
  witness: FloorWitness | null;
  notes: Note[];
}

/** The welfare that the prices are sure of in any order. `earned` is their welfare. */
export async function floorOf(space: TypeSpace, run: Run, prices: Float64Array, earned: number): Promise<Floor> {
  const { options } = run;
  const markets = space.itemMarkets(options);
  if (markets) {
    const floor = floorByItem(markets, prices);
    const witness = witnessOf(space, prices, blocksAt(space, prices, false), [floor]);
    return { figure: exactly(floor.value), witness, notes: [] };
  }
  const plan = planFloor(space, prices, floorAllowances(space, options));
  const maySample = options.method !== 'exact';
  const unlisted = plan.blocks.find(block => block.sampled.length > 0);
  if (unlisted && !maySample && space.itemCount <= MOST_LISTED_ITEMS) {
    const { name } = unlisted.space.cohorts[unlisted.sampled[0]].buyer;
    throw refuseInexact('The floor', `${name} has too many types for ${space.itemCount} items`);
  }

  const blocks = plan.blocks.filter(block => block.sampled.length === 0 || !maySample);
  const floors = blocks.map((block, at) =>
    listedFloor(block, plan.fittingSteps, done => run.progress(FLOOR_STAGE, (at + done) / blocks.length)),
  );
  const settled = floors.reduce((total, { value }, at) => total + blocks[at].copies.length * value, 0);
  const isSampled = blocks.length < plan.blocks.length;
  const { figure, notes } = isSampled
    ? await sampledFloor(space, run, plan, { settled, earned })
    : { figure: exactly(settled), notes: [] };

  const isBound =
    floors.some(floor => !floor.witness) ||
    (isSampled && plan.blocks.some(block => block.method === 'rule' && block.sampled.length > 0));
  if (isBound)
    return { figure: { ...figure, bound: 'lower' }, witness: null, notes: [{ code: 'floor-bounded' }, ...notes] };
  return { figure, witness: isSampled ? null : witnessOf(space, prices, blocks, floors), notes };
}

function witnessOf(
  { market }: TypeSpace,
  prices: Float64Array,
  blocks: PricedBlock[],
  floors: BlockFloor[],
): FloorWitness {
  const sold: number[] = [];
  // Blocks that are written alike share their cohorts, so each buyer is visited once for all of them.
  const bySpace = new Map<TypeSpace, number[]>();
  blocks.forEach(({ space, copies }, at) => {
    const witness = floors[at].witness!;
    for (const items of copies) for (const item of witness.sold) sold.push(items[item]);
    const totals = getOrCompute(bySpace, space, () => space.cohorts.map(() => 0));
    witness.utilities.forEach((utility, cohort) => (totals[cohort] += copies.length * utility));
  });
  const utilities = market.buyers.map(() => 0);
  for (const [{ cohorts }, totals] of bySpace)
    cohorts.forEach(({ members }, at) => members.forEach(buyer => (utilities[buyer] += totals[at] / members.length)));
  return {
    sold: ascending(sold).map(item => market.items[item]),
    revenue: totalOver(sold, prices),
    utilities: Object.fromEntries(market.buyers.map(({ name }, buyer) => [name, utilities[buyer]])),
  };
}
