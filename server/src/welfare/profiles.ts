import { binomial, multisetCount } from '../model/cohorts';
import type { Type } from '../model/outcomes';
import type { Valuation } from '../model/valuations/valuation';
import type { Party } from '../solve/configuration';
import type { Economy } from './economy';

export interface Profile {
  parties: (Party & { cohort: number })[];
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

function cohortProfile(cohort: number, members: number, types: Type[], rank: number): Profile {
  const recurs = types.length <= 256;
  if (members === 1)
    return {
      parties: [{ valuation: types[rank].valuation, count: 1, cohort, recurs }],
      probability: types[rank].probability,
    };
  let logChance = logFactorial(members);
  const parties = Array.from(multiset(rank, members, types.length), ([type, count]) => {
    logChance += count * Math.log(types[type].probability) - logFactorial(count);
    return { valuation: types[type].valuation, count, cohort, recurs };
  });
  return { parties, probability: Math.exp(logChance) };
}

/** All profiles by number, with identical buyers counted by multiset. Neighbours differ in their last buyers. */
export function listedProfiles(economy: Economy, types: Type[][]): { count: number; at(index: number): Profile } {
  const counts = economy.cohorts.map(({ members }, cohort) => multisetCount(members.length, types[cohort].length));
  return {
    count: counts.reduce((a, b) => a * b, 1),
    at: index => {
      const parts = new Array<Profile>(counts.length);
      for (let cohort = counts.length - 1, rest = index; cohort >= 0; rest = Math.floor(rest / counts[cohort--])) {
        parts[cohort] = cohortProfile(
          cohort,
          economy.cohorts[cohort].members.length,
          types[cohort],
          rest % counts[cohort],
        );
      }
      const profile: Profile = { parties: [], probability: 1 };
      for (const { parties, probability } of parts) {
        for (const party of parties) profile.parties.push(party);
        profile.probability *= probability;
      }
      return profile;
    },
  };
}

export function asProfile(economy: Economy, valuations: Valuation[]): Profile {
  const parties = new Map<Valuation, Profile['parties'][number]>();
  valuations.forEach((valuation, buyer) => {
    const party = parties.get(valuation);
    if (party) party.count++;
    else parties.set(valuation, { valuation, count: 1, cohort: economy.cohortOf[buyer], recurs: false });
  });
  return { parties: [...parties.values()], probability: 1 };
}
