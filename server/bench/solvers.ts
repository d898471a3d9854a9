import createGlpk from 'glpk.js/node';
import { range } from '../src/market/bundle';
import { ladderOf } from '../src/market/ladder';
import { tableOver } from '../src/market/valuations/tables';
import type { Valuation } from '../src/market/valuations/valuation';
import { asProfile, listedProfiles, sampledProfile } from '../src/sale/profiles';
import { typeSpaceOf } from '../src/sale/type-space';
import { branchAndPrice } from '../src/solve/allocation/branch-and-price';
import { valued } from '../src/solve/allocation/local-search';
import { type BuyerGroup, solveRungs } from '../src/solve/configuration';
import { solveByGlpk } from '../src/solve/configuration/by-glpk';
import { solveBySimplex } from '../src/solve/configuration/by-simplex';
import { ScaledProblem } from '../src/solve/configuration/problem';
import { loadSolver } from '../src/solve/glpk';
import { allocateByMilp } from '../src/solve/integer';
import { benchMarket } from './markets';
import { duration, mustAgree, row, timed } from './measure';

/** The baseline solves every 31st profile, which meets each type of each buyer. */
const STRIDE = 31;

/**
 * The textbook script: one LP on glpk.js for each profile and rung, with every bundle as a column.
 * Returns its time for all of seminar.auction, after checking each f(q) against the engine's.
 */
export async function baselineSeconds(): Promise<number> {
  const [glpk] = await Promise.all([createGlpk(), loadSolver()]);
  const space = typeSpaceOf(benchMarket('seminar'));
  const items = range(space.itemCount);
  const { rungs } = ladderOf(items.length);
  const profiles = listedProfiles(space);
  const atMost = (ub: number): { type: number; lb: number; ub: number } => ({ type: glpk.GLP_UP, lb: 0, ub });

  const textbook = (groups: BuyerGroup[]): number[] => {
    const columns = groups.map(({ valuation }, buyer) =>
      Array.from(tableOver(valuation, items), (coef, mask) => ({ name: `x${buyer}_${mask}`, coef, mask })),
    );
    const ones = (some: { name: string }[]): { name: string; coef: number }[] =>
      some.map(({ name }) => ({ name, coef: 1 }));
    const byItem = items.map(item => ones(columns.flat().filter(({ mask }) => (mask >> item) & 1)));
    const buyerRows = columns.map((own, buyer) => ({ name: `b${buyer}`, vars: ones(own), bnds: atMost(1) }));
    const objective = { direction: glpk.GLP_MAX, name: 'welfare', vars: columns.flat() };
    return rungs.map(q => {
      const subjectTo = [...buyerRows, ...byItem.map((vars, item) => ({ name: `g${item}`, vars, bnds: atMost(q) }))];
      return glpk.solve({ name: 'ladder', objective, subjectTo }, { msglev: glpk.GLP_MSG_OFF }).result.z;
    });
  };

  const chosen = range(Math.ceil(profiles.count / STRIDE)).map(at => profiles.at(at * STRIDE).groups);
  const { seconds, result } = timed(() => chosen.map(textbook));
  chosen.forEach((groups, at) =>
    solveRungs(groups, items.length, rungs).forEach(({ value }, rung) =>
      mustAgree(`f(${rungs[rung]}) of profile ${at * STRIDE}`, value, result[at][rung]),
    ),
  );
  const whole = (seconds / chosen.length) * profiles.count;
  row(`baseline on seminar, from ${chosen.length} of ${profiles.count} profiles (they agree)`, duration(whole));
  return whole;
}

/** The ladder of sampled profiles by column generation on glpk.js, on our simplex, and as the engine does it. */
export async function compareSolvers(): Promise<void> {
  await loadSolver();
  for (const [name, count] of [
    ['seminar', 300],
    ['spectrum', 4],
  ] as const) {
    const space = typeSpaceOf(benchMarket(name));
    const { itemCount } = space;
    const { rungs } = ladderOf(itemCount);
    const profiles = range(count).map(index => asProfile(space, sampledProfile(space, 1, 'choosing', index)).groups);
    const each =
      (solve: typeof solveBySimplex) =>
      (groups: BuyerGroup[]): number[] =>
        rungs.map(q => solve(new ScaledProblem(groups, new Array<number>(itemCount).fill(q)))?.value ?? NaN);
    const engine = (groups: BuyerGroup[]): number[] => solveRungs(groups, itemCount, rungs).map(rung => rung.value);
    const [general, ...others] = [each(solveByGlpk), each(solveBySimplex), engine].map(ladder => {
      profiles.slice(0, count / 4).forEach(ladder);
      return timed(() => profiles.flatMap(ladder));
    });
    row(`${name}, one profile: column generation on glpk.js`, duration(general.seconds / count));
    others.forEach(({ seconds, result }, at) => {
      result.forEach((value, k) => mustAgree(`f on ${name}`, value, general.result[k]));
      const ratio = general.seconds / seconds;
      row(
        `  ${['on our simplex', "with the engine's shortcuts as well"][at]}`,
        `${duration(seconds / count)}, ${ratio.toFixed(0)}×`,
        '2×',
        ratio >= 2,
      );
    });
  }
}

/** A proved optimal allocation of sampled profiles, by a MILP on glpk.js and by branch and price. */
export async function compareAllocations(): Promise<void> {
  await loadSolver();
  const count = 30;
  for (const name of ['lots', 'mixed']) {
    const space = typeSpaceOf(benchMarket(name));
    const { itemCount } = space;
    const profiles = range(count).map(index => sampledProfile(space, 1, 'judging', index));
    const methods = [
      (profile: Valuation[]): number =>
        valued(profile, allocateByMilp(profile, new Float64Array(itemCount), 60).bundles).value,
      (profile: Valuation[]): number => branchAndPrice(profile, itemCount, { gap: 0, steps: Infinity }).value,
    ];
    const [general, own] = methods.map(allocate => {
      profiles.forEach(allocate);
      return timed(() => profiles.map(allocate));
    });
    own.result.forEach((value, at) => mustAgree(`the optimum on ${name}`, value, general.result[at]));
    const ratio = general.seconds / own.seconds;
    row(`${name}, one optimal allocation: a MILP on glpk.js`, duration(general.seconds / count));
    row('  by branch and price', `${duration(own.seconds / count)}, ${ratio.toFixed(1)}×`, '2×', ratio >= 2);
  }
}
