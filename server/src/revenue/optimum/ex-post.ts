import { Allocator } from './allocator';
import { WORTH_ADDING, type Offer, type Supply } from './generate';
import type { Grant } from './master';
import { listProfiles, type Profile } from './profiles';
import { massOf, type TypeSpace } from './types';

/** Profiles are pooled into at most this many blocks: more would slow each solve, fewer would need more rounds. */
const MOST_BLOCKS = 512;

function bestRule({ types }: TypeSpace, block: Profile[], allocator: Allocator): { grants: Grant[]; welfare: number } {
  const grants = new Map<number, Grant>();
  let welfare = 0;
  for (const { members, probability } of block) {
    const total = allocator.allocate(members, (type, lot) => {
      const key = lot * types.length + type;
      const weight = probability / massOf(types[type]);
      const grant = grants.get(key);
      if (grant) grant.weight += weight;
      else grants.set(key, { type, lot, weight });
    });
    welfare += probability * total;
  }
  return { grants: [...grants.values()], welfare };
}

/** Each block of profiles draws one rule from a lottery. A column is a rule: an allocation for each of its profiles. */
export const exPostSupply: Supply = master => {
  const { space } = master;
  const profiles = listProfiles(space);
  const size = Math.ceil(profiles.length / MOST_BLOCKS);
  const blocks = Array.from({ length: Math.ceil(profiles.length / size) }, (_, index) => ({
    profiles: profiles.slice(index * size, (index + 1) * size),
    oneRule: master.addLimit(),
  }));

  const survey = (virtual: Float64Array[]): Offer => {
    const allocator = new Allocator(virtual);
    const offer: Offer = { ceiling: 0, columns: [], cuts: [], steps: 0 };
    for (const { profiles, oneRule } of blocks) {
      const { grants, welfare } = bestRule(space, profiles, allocator);
      offer.ceiling += welfare;
      if (welfare - master.shadowPrice(oneRule) > WORTH_ADDING * space.typical) {
        offer.columns.push(() => master.addColumn(grants, [[oneRule, 1]]));
      }
    }
    return { ...offer, steps: allocator.steps };
  };
  for (const add of survey(space.types.map(type => type.worth)).columns) add();
  return survey;
};
