import { isPast } from './clock';
import type { Random } from './random';

export interface Search {
  /** Each coordinate runs from 0 to its bound. A start may lie outside. */
  upper: ArrayLike<number>;
  starts: ArrayLike<number>[];
  /** Higher is better. When the result cannot reach `toBeat`, any lower number will do, which can save work. */
  score(point: Float64Array, toBeat: number): number;
  /** Scores this close count as equal, so that rounding errors do not steer the search. */
  tolerance: number;
  /** No score is higher, so the search ends within `tolerance` of it, where nothing could count as better. */
  most?: number;
  /** Work is counted, not timed, so that a search is repeatable. */
  evaluations: number;
  random: Random;
  /** The starts are scored whatever the time. */
  deadline: number;
  progress?(done: number): void;
}

export interface Candidate {
  point: Float64Array;
  score: number;
}

/** A derivative-free search for functions with kinks and plateaus: differential evolution, then a local walk. */
export function maximise(search: Search): Candidate & { cutShort: boolean } {
  const state = new SearchState(search);
  const starts = search.starts.map(start => state.assess(Float64Array.from(start), -Infinity));
  const size = Math.min(60, 12 + 6 * search.upper.length);
  const generations = 40 + 15 * search.upper.length;
  // Evolution needs many generations to be of use. Later rounds start afresh, to look in other basins.
  for (let round = 0; state.left(0.75) >= size * 30; round++)
    evolve(search, state, round === 0 ? starts : [], size, Math.min(generations, state.left(0.75) / size - 1));

  walk(search, state);
  return { ...state.best, cutShort: state.cutShort };
}

class SearchState {
  best: Candidate = { point: new Float64Array(), score: -Infinity };
  cutShort = false;
  private used = 0;

  constructor(private readonly search: Search) {}

  /** Evaluations left in the first `share` of the budget. */
  left(share: number): number {
    const { evaluations, most = Infinity, tolerance } = this.search;
    if (this.best.score >= most - tolerance) return 0;
    const left = evaluations * share - this.used;
    if (left > 0 && isPast(this.search.deadline)) this.cutShort = true;
    return this.cutShort ? 0 : left;
  }

  assess(point: Float64Array, toBeat: number): Candidate {
    const candidate = { point, score: this.search.score(point, toBeat - this.search.tolerance) };
    if (this.used++ === 0 || candidate.score > this.best.score + this.search.tolerance) this.best = candidate;
    if (this.used % 16 === 0) this.search.progress?.(Math.min(1, this.used / this.search.evaluations));
    return candidate;
  }

  /** Equal scores move too, so that the search drifts across plateaus. */
  challenge(holder: Candidate, point: Float64Array): Candidate {
    const challenger = this.assess(point, holder.score);
    return challenger.score >= holder.score - this.search.tolerance ? challenger : holder;
  }
}

function evolve(search: Search, state: SearchState, seeds: Candidate[], size: number, generations: number): void {
  const { upper, random } = search;
  const population = seeds.toSorted((a, b) => b.score - a.score).slice(0, size >> 2);
  while (population.length < size && state.left(1) > 0) {
    const reach = random() < 0.5 ? 1 : random();
    const fresh = Float64Array.from(upper, bound => bound * reach * random());
    population.push(state.assess(fresh, -Infinity));
  }
  const anyone = (): Candidate => population[Math.floor(random() * population.length)];
  for (let turn = 0; turn < generations * size && state.left(1) > 0; turn++) {
    const holder = population[turn % size];
    const [first, second, plus, minus] = [anyone(), anyone(), anyone(), anyone()];
    const base = second.score > first.score + search.tolerance ? second : first;
    const stride = 0.4 + 0.5 * random();
    const crossover = random() < 0.3 ? 0.2 : 0.9;
    const forced = Math.floor(random() * upper.length);
    const point = holder.point.map((kept, k) => {
      if (k !== forced && random() > crossover) return kept;
      const moved = base.point[k] + stride * (plus.point[k] - minus.point[k]);
      return moved < 0 ? kept * random() : Math.min(moved, upper[k]);
    });
    population[turn % size] = state.challenge(holder, point);
  }
}

function walk(search: Search, state: SearchState): void {
  const { upper, random } = search;
  // A short search cannot afford fine steps.
  const decades = search.evaluations < 100 * upper.length ? 1.2 : 4;
  let current = state.best;
  while (state.left(1) > 0) {
    const step = 0.5 * 10 ** (-decades * random());
    const move = random();
    const shared = 1 + step * (2 * random() - 1);
    const forced = Math.floor(random() * upper.length);
    const chance = move < 0.5 ? 0 : random();
    const point = current.point.map((kept, k) => {
      if (move < 0.1) return kept * shared;
      if (k !== forced && random() >= chance) return kept;
      return Math.max(0, Math.min(upper[k], kept + step * (kept + 0.2 * upper[k]) * (2 * random() - 1)));
    });
    current = state.challenge(current, point);
  }
}

/** The first of the candidates, unless a later one scores more by over a rounding error. */
export function bestOf<Choice>(candidates: Choice[], score: (candidate: Choice) => number): Choice {
  const scores = candidates.map(score);
  let best = 0;
  for (let at = 1; at < scores.length; at++)
    if (scores[at] > scores[best] + 1e-11 * Math.abs(scores[at]) || scores[best] === -Infinity) best = at;
  return candidates[best];
}
