import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import { countUpTo } from './bisection';

/** Uniform on the open interval (0, 1). */
export type Random = () => number;

/** Folds a 32-bit word into a hash, so that every bit of either moves about half of the result. */
export function mix(hash: number, word: number): number {
  let h = (Math.imul(hash, 0x9e3779b1) + word + 0x7f4a7c15) | 0;
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/**
 * A stream of its own for each seed, purpose and index. Sample number `index` is then the same
 * on whichever thread draws it, and samples for choosing prices never meet those for measuring them.
 */
export function randomStream(seed: number, purpose: string, index = 0): Random {
  const label = `${purpose}:${seed}`;
  const state = [1, 2, 3, 4].map(lane => {
    let hash = lane;
    for (let at = 0; at < label.length; at++) hash = mix(hash, label.charCodeAt(at));
    return mix(mix(hash, index), lane);
  });
  const generator = xoroshiro128plusFromState(state);
  return () => ((generator.next() >>> 6) * 2 ** 26 + (generator.next() >>> 6) + 0.5) / 2 ** 52;
}

/** Draws an index with the given probabilities. */
export function picker(probabilities: ArrayLike<number>): (random: Random) => number {
  const cumulative = new Float64Array(probabilities.length);
  let total = 0;
  for (let index = 0; index < cumulative.length; index++) cumulative[index] = total += probabilities[index];
  return random => Math.min(cumulative.length - 1, countUpTo(cumulative, random() * total));
}

export function shuffled<T>(list: readonly T[], random: Random): T[] {
  const result = [...list];
  for (let last = result.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [result[last], result[other]] = [result[other], result[last]];
  }
  return result;
}

/**
 * A Latin hypercube: `size` streams, each uniform on its own, whose k-th numbers fall one into each of `size` equal
 * strata. The mean over them loses nearly all the variance that the draws cause one at a time.
 */
export function latinHypercube(size: number, random: Random): Random[] {
  const members = Array.from({ length: size }, (_, member) => member);
  const strata: number[][] = [];
  return members.map(member => {
    let draws = 0;
    return () => Math.min(1 - 2 ** -53, ((strata[draws++] ??= shuffled(members, random))[member] + random()) / size);
  });
}

const HALTON_BASES = [2, 3, 5, 7, 11, 13];

function radicalInverse(index: number, base: number): number {
  let inverse = 0;
  for (let rest = index, place = 1 / base; rest > 0; rest = Math.floor(rest / base), place /= base)
    inverse += (rest % base) * place;
  return inverse;
}

/** The same with shifted Halton points for the first few numbers, which also cover their joint range evenly. */
export function haltonStreams(size: number, random: Random): Random[] {
  const shifts = HALTON_BASES.map(() => random());
  return latinHypercube(size, random).map((later, member) => {
    let draws = 0;
    return () => {
      const axis = draws++;
      if (axis >= shifts.length) return later();
      return (radicalInverse(member, HALTON_BASES[axis]) + shifts[axis]) % 1 || random();
    };
  });
}
