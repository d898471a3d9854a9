// Lowers the bound by adjusting the flows on a sample of their own. It is measured afresh, so a poor fit is still valid.

import { range } from '../../market/bundle';
import { adam, type Unknown } from '../../numerics/adam';
import { haltonStreams, type Random, shuffled } from '../../numerics/random';
import type { TypeSpace } from '../../sale/type-space';
import { adjustableInflows, amountsOf, type Grid } from './adjustments';
import { type CubePoint, cubeSampler } from './cube';
import { type Flow, inflowsOf } from './flow';
import type { Lots } from './lots';
import { TrainingSet } from './training-set';

/** Drawn types, for all cohorts together and in each round. */
const TYPES = { all: 8192, inRound: 1024 };
const ROUNDS = 250;
/** With fewer in a part of the grid, the fit follows the sample's noise. */
const TYPES_IN_PART = 31;
const PARTS = { least: 3, most: 64 };
export const MOST_FITTED_AXES = 4;
/** The mean virtual value of a lot that is granted anyway does not depend on the flow, so its square is kept low too. */
const SMOOTHING = 0.5;

/** About how many valuations one type's virtual value takes under an adjusted flow. */
export const FITTED_DRAWS = 12;

/** A rough cost of `fittedFlows`, given that of one valuation. */
export function stepsToFit({ cohortOf }: TypeSpace, lots: Lots, drawSteps: number): number {
  const stepsInRound = TYPES.inRound * (100 + FITTED_DRAWS * lots.count + lots.steps / cohortOf.length);
  return TYPES.all * FITTED_DRAWS * drawSteps + ROUNDS * stepsInRound;
}

/** The finest grid for each branch that was drawn often enough. */
function gridsFor(types: CubePoint[]): Map<string, Grid> {
  const counts = new Map<string, number>();
  for (const { branch } of types) counts.set(branch, (counts.get(branch) ?? 0) + 1);
  const grids = new Map<string, Grid>();
  for (const { branch, point } of types) {
    const dimension = point.length;
    const parts = Math.min(PARTS.most, Math.floor((counts.get(branch)! / TYPES_IN_PART) ** (1 / dimension)));
    if (dimension > 0 && dimension <= MOST_FITTED_AXES && parts >= PARTS.least) grids.set(branch, { dimension, parts });
  }
  return grids;
}

function unknownsOf(grid: Grid): Unknown[] {
  const { circulations, ironing } = amountsOf(grid);
  return [
    ...new Array<Unknown>(circulations).fill({ step: 0.35 / grid.parts, least: -Infinity }),
    ...new Array<Unknown>(ironing).fill({ step: 0.03 * grid.parts, least: 0 }),
  ];
}

/** By branch: its grid, and where its amounts lie among the unknowns. */
type Layout = Map<string, { grid: Grid; from: number; to: number }>;

/** Adds a cohort's drawn types to the set, and the amounts for their grids to the unknowns. */
function addCohort(set: TrainingSet, unknowns: Unknown[], flow: Flow, types: CubePoint[]): Layout {
  const layout: Layout = new Map();
  for (const [branch, grid] of flow.unordered === 0 ? gridsFor(types) : []) {
    const from = unknowns.length;
    unknowns.push(...unknownsOf(grid));
    layout.set(branch, { grid, from, to: unknowns.length });
  }
  for (const type of types) {
    const place = layout.get(type.branch);
    const inflows = place
      ? adjustableInflows(place.grid, type)
      : inflowsOf(flow, type).map(inflow => ({ ...inflow, terms: [] }));
    set.add(type, inflows, place?.from ?? 0);
  }
  return layout;
}

/** The same flows, by cohort, with adjustments. */
export function fittedFlows(space: TypeSpace, flows: Flow[], lots: Lots, random: Random): Flow[] {
  const set = new TrainingSet(lots);
  const size = Math.ceil(TYPES.all / flows.length);
  const unknowns: Unknown[] = [];
  const layouts = flows.map((flow, cohort) => {
    const draw = cubeSampler(space.cohorts[cohort].buyer.valuation, flow.unordered);
    return addCohort(set, unknowns, flow, haltonStreams(size, random).map(draw));
  });

  const smoothing = SMOOTHING / set.typicalWorth();
  const orders = space.cohortOf.map(cohort => shuffled(range(size), random).map(type => cohort * size + type));
  const types = orders.map(() => 0);
  const virtual = orders.map(() => new Float64Array(lots.count));
  let profile = 0;
  const amounts = adam(unknowns, ROUNDS, (point, gradient) => {
    const grant = (buyer: number, lot: number): void =>
      set.addGradient(types[buyer], lot, 1 + smoothing * virtual[buyer][lot], gradient);
    for (const end = profile + TYPES.inRound / orders.length; profile < end; profile++) {
      for (let buyer = 0; buyer < orders.length; buyer++) {
        // Each pass through the types pairs them differently.
        types[buyer] = orders[buyer][(profile + buyer * Math.floor(profile / size)) % size];
        set.writeVirtual(types[buyer], point, virtual[buyer]);
      }
      lots.allocate(virtual, grant);
    }
  });
  return flows.map((flow, cohort) => {
    const adjusted: Flow['adjusted'] = new Map();
    for (const [branch, { grid, from, to }] of layouts[cohort])
      adjusted.set(branch, { ...grid, amounts: amounts.slice(from, to) });
    return { ...flow, adjusted };
  });
}
