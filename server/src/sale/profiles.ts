import { binomial, multisetCount } from '../market/cohorts';
import { drawValuation } from '../market/draw';
import type { Type } from '../market/outcomes';
import type { Valuation } from '../market/valuations/valuation';
import { type Random, randomStream } from '../numerics/random';
import type { BuyerGroup } from '../solve/configuration';
import type { TypeSpace } from './type-space';

export interface Profile {
  groups: (BuyerGroup & { cohort: number })[];
  probability: number;
}

const logFactorials = [0];

function logFactorial(count: number): number {
  while (logFactorials.length <= count)
    logFactorials.push(logFactorials[logFactorials.length - 1] + Math.log(logFactorials.length));
  return logFactorials[count];
}

/** Combination number `rank` of `size` places out of `places`, in ascending order. */
function combination(rank: number, size: number, places: number): number[] {
  const chosen = new Array<number>(size);
  for (let k = size, rest = rank, limit = places - 1; k > 0; k--) {
    let low = k - 1;
    for (let high = limit; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (binomial(middle, k) <= rest) low = middle;
      else high = middle - 1;
    }
    rest -= binomial(low, k);
    chosen[k - 1] = limit = low;
  }
  return chosen;
}

/** How many of `members` buyers have each type. By stars and bars, placing whichever of the two are fewer. */
function multiset(rank: number, members: number, types: number): Map<number, number> {
  const counts = new Map<number, number>();
  const places = members + types - 1;
  if (members < types)
    combination(rank, members, places).forEach((place, k) => counts.set(place - k, (counts.get(place - k) ?? 0) + 1));
  else {
    [...combination(rank, types - 1, places), places].reduce((previous, bar, type) => {
      if (bar > previous + 1) counts.set(type, bar - previous - 1);
      return bar;
    }, -1);
  }
  return counts;
}

/** Multiset number `rank` of a cohort's types: how many members have each, by ascending type, and the chance of that. */
export function multisetAt(
  rank: number,
  members: number,
  types: readonly { probability: number }[],
): { counts: [type: number, count: number][]; probability: number } {
  const counts = [...multiset(rank, members, types.length)];
  let logChance = logFactorial(members);
  for (const [type, count] of counts) logChance += count * Math.log(types[type].probability) - logFactorial(count);
  return { counts, probability: Math.exp(logChance) };
}

function cohortProfile(cohort: number, members: number, types: Type[], rank: number): Profile {
  const recurs = types.length <= 256;
  const { counts, probability } =
    members === 1 ? { counts: [[rank, 1]], probability: types[rank].probability } : multisetAt(rank, members, types);
  return {
    groups: counts.map(([type, count]) => ({ valuation: types[type].valuation, count, cohort, recurs })),
    probability,
  };
}

/** All profiles by number, with identical buyers counted by multiset. Neighbours differ in their last buyers. */
export function listedProfiles(space: TypeSpace): { count: number; at(index: number): Profile } {
  const types = space.allTypes() as Type[][];
  const counts = space.cohorts.map(({ members }, cohort) => multisetCount(members.length, types[cohort].length));
  return {
    count: counts.reduce((a, b) => a * b, 1),
    at: index => {
      const parts = new Array<Profile>(counts.length);
      for (let cohort = counts.length - 1, rest = index; cohort >= 0; rest = Math.floor(rest / counts[cohort--])) {
        const size = space.cohorts[cohort].members.length;
        parts[cohort] = cohortProfile(cohort, size, types[cohort], rest % counts[cohort]);
      }
      const profile: Profile = { groups: [], probability: 1 };
      for (const { groups, probability } of parts) {
        for (const group of groups) profile.groups.push(group);
        profile.probability *= probability;
      }
      return profile;
    },
  };
}

export function asProfile(space: TypeSpace, valuations: Valuation[]): Profile {
  const groups = new Map<Valuation, Profile['groups'][number]>();
  valuations.forEach((valuation, buyer) => {
    const group = groups.get(valuation);
    if (group) group.count++;
    else groups.set(valuation, { valuation, count: 1, cohort: space.cohortOf[buyer], recurs: false });
  });
  return { groups: [...groups.values()], probability: 1 };
}

/**
 * Each set is a family of random streams. Prices are chosen on the first, compared on the second and measured on the third.
 * A stream's name is part of its seed, so renaming one changes sampled figures.
 */
export type SampleSet =
  'choosing' | 'comparing' | 'judging' | 'floor judging' | 'worst case' | 'revenue: judging' | 'virtual values';

/** One valuation for each buyer, in order of arrival. */
export function drawProfile(space: TypeSpace, set: SampleSet, random: Random): Valuation[] {
  // Revenue's samples follow the expressions and not the lists of types, so that its published figures repeat.
  if (set === 'revenue: judging') return space.market.buyers.map(buyer => drawValuation(buyer.valuation, random));
  return space.cohortOf.map(cohort => space.draw(cohort, random));
}

export function sampledProfile(space: TypeSpace, seed: number, set: SampleSet, index: number): Valuation[] {
  return drawProfile(space, set, randomStream(seed, set, index));
}
