import { totalTypes, type Population } from '../priors';
import { additiveSupply } from './border';
import { exAnteSupply } from './ex-ante';
import { exPostSupply } from './ex-post';
import { maximiseRevenue, type Effort, type Solved } from './generate';
import { myersonAuction } from './myerson';
import { countProfiles } from './profiles';
import { typeSpaceOf } from './types';

const MOST_TYPES = 1500;
const MOST_ADDITIVE_VARIABLES = 20_000;
const MOST_ITEMS = 20;
const MOST_TABLE_CELLS = 4e6;
const MOST_PROFILES = 200_000;
/** For one pass over all profiles. */
const MOST_SURVEY_STEPS = 2e9;

export type Solver = (effort: Effort) => Solved;

const allAdditive = ({ priors }: Population): boolean => priors.every(prior => prior.additive);

function fitsInProgram(population: Population): boolean {
  const [types, items] = [totalTypes(population), population.valued.length];
  if (types > MOST_TYPES) return false;
  return allAdditive(population) ? types * items <= MOST_ADDITIVE_VARIABLES : items <= MOST_ITEMS && types * 2 ** items <= MOST_TABLE_CELLS;
}

/** The last member of a profile costs a scan of the bundles; each earlier one, when it changes, a pass over pairs. */
function surveySteps({ priors, priorOf, valued }: Population): number {
  const profiles = countProfiles(priors);
  const last = priors[priors.length - 1];
  const prefixes = priorOf.length === 2 ? priors[0].types.length : (2 * profiles) / (last.buyers.length === 1 ? last.types.length : 1);
  return profiles * 2 ** valued.length + prefixes * 3 ** valued.length;
}

/** The ex-ante relaxation: each item is sold at most once in expectation. Undefined when it is too large. */
export function relaxationSolver(population: Population): Solver | undefined {
  if (!fitsInProgram(population)) return undefined;
  const additive = allAdditive(population);
  return effort => maximiseRevenue(typeSpaceOf(population, additive), additive ? additiveSupply(true) : exAnteSupply, effort);
}

/** The quickest way to the optimal mechanism that the market's structure allows. Undefined when it is too large. */
export function optimumSolver(population: Population): Solver | undefined {
  if (population.valued.length <= 1) {
    return () => {
      const mechanism = myersonAuction(population);
      return { upper: mechanism.revenue, mechanism };
    };
  }
  if (population.priorOf.length === 1) return relaxationSolver(population);
  if (!fitsInProgram(population)) return undefined;
  if (allAdditive(population)) return effort => maximiseRevenue(typeSpaceOf(population, true), additiveSupply(false), effort);
  if (countProfiles(population.priors) > MOST_PROFILES || surveySteps(population) > MOST_SURVEY_STEPS) return undefined;
  return effort => maximiseRevenue(typeSpaceOf(population, false), exPostSupply, effort);
}
