import { bitCount } from '../market/bundle';

/** A mixed strategy, or a multiple of one: a weight for each of some bundles, which are bit masks. */
export type Mix = Map<number, number>;

export function totalWeight(mix: Mix): number {
  let total = 0;
  for (const weight of mix.values()) total += weight;
  return total;
}

export function scaled(mix: Mix | undefined, factor: number): Mix {
  return new Map([...(mix ?? [])].map(([mask, weight]) => [mask, weight * factor]));
}

export function marginalOf(mix: Mix, item: number): number {
  let total = 0;
  for (const [mask, weight] of mix) total += ((mask >> item) & 1) * weight;
  return total;
}

/** A distribution: the empty bundle takes what is left, and a total that rounding took past 1 is scaled back. */
export function completed(mix: Mix): Mix {
  const total = totalWeight(mix);
  if (total < 1 - 1e-12) return new Map(mix).set(0, (mix.get(0) ?? 0) + 1 - total);
  return new Map([...mix].map(([mask, weight]) => [mask, weight / total]));
}

/** Adds `item` to bundles, or takes it out, until its marginal lies from `low` to `high`. Splits one bundle at most. */
export function clampMarginal(mix: Mix, item: number, low: number, high: number): void {
  const marginal = marginalOf(mix, item);
  const noise = 1e-12 * high;
  let rest = Math.max(low - marginal, marginal - high);
  if (rest <= noise) return;
  const holds = marginal > high ? 1 : 0;
  const sources = [...mix].filter(([mask]) => ((mask >> item) & 1) === holds);
  // Largest first, so that the empty bundle is touched last.
  sources.sort(([a], [b]) => bitCount(b) - bitCount(a));
  for (const [mask, weight] of sources) {
    if (rest <= noise) break;
    const moved = weight <= rest + noise ? weight : rest;
    if (moved === weight) mix.delete(mask);
    else mix.set(mask, weight - moved);
    mix.set(mask ^ (1 << item), (mix.get(mask ^ (1 << item)) ?? 0) + moved);
    rest -= moved;
  }
}
