// The recursion over who is still to come. With R those buyers and A the items left,
//
//   W(R, A) = min over i in R of E [ min over i's options S of v_i(S) + W(R − i, A − S) ],
//
// and for a random order a mean over i takes the place of the first minimum. Identical buyers enter R as a count.

import { range } from '../market/bundle';
import { OVER_BUDGET, type WorkBudget } from '../numerics/budget';
import { getOrCompute } from '../numerics/memo';
import { MOST_ENTRIES, TurnTable, type TypeOutcome } from './turn-table';

/** Reports what each of a buyer's types may do with the items of a state. */
export type Play = (state: number, report: TypeOutcome) => void;

/** By cohort, how each member plays. Members that share one `Play` share its table. */
export type Players = Play[][];

/** Numbers held at once: states times sets of buyers. */
const MOST_HELD = 2e7;

export class Arrivals {
  /** The cohorts that ever buy. The others change nothing, wherever they stand. */
  private readonly cohorts: { cohort: number; turns: TurnTable[] }[];
  private readonly buyerCount: number;
  private readonly states: number[];
  /** The first `reached[k]` states hold all that k buyers can leave. Past its end, all states do. */
  private readonly reached = [1];
  private readonly setCount: number;

  /** Follows the sale to every state that it can reach. Throws `OVER_BUDGET` if the recursion would cost too much. */
  constructor(
    players: Players,
    start: number,
    private readonly budget: WorkBudget,
  ) {
    const states = (this.states = [start]);
    const positions = new Map([[start, 0]]);
    const positionOf = (state: number): number => getOrCompute(positions, state, () => states.push(state) - 1);
    const tables = new Map([...new Set(players.flat())].map(play => [play, new TurnTable()]));
    for (const [play, table] of tables) table.append(report => play(start, report), positionOf);
    this.cohorts = players
      .map((plays, cohort) => ({ cohort, turns: plays.map(play => tables.get(play)!).filter(table => !table.isIdle) }))
      .filter(({ turns }) => turns.length > 0)
      .sort((a, b) => a.turns.length - b.turns.length);
    this.buyerCount = this.cohorts.reduce((count, { turns }) => count + turns.length, 0);
    this.setCount = this.cohorts.reduce((count, { turns }) => count * (turns.length + 1), 1);

    const active = [...tables].filter(([, table]) => !table.isIdle);
    let entries = 0;
    for (let served = 1, from = 1; served < this.buyerCount && from < states.length; served++) {
      // Nothing follows the last buyer, so what it leaves needs no number.
      const numberOf = served + 1 < this.buyerCount ? positionOf : (): number => 0;
      this.reached.push(states.length);
      for (const end = states.length; from < end; from++) {
        for (const [play, table] of active) entries += table.append(report => play(states[from], report), numberOf);
        if (entries > MOST_ENTRIES) throw OVER_BUDGET;
        budget.spend(0, this.stepsOfRecursion());
      }
    }
  }

  private stepsOfRecursion(): number {
    const perSet = this.cohorts.reduce((steps, { turns }) => steps + (20 + turns[0].steps) / (1 + 1 / turns.length), 0);
    return this.setCount * perSet;
  }

  /** The worst case, and the cohort that the adversary sends first. */
  worst(): { value: number; first: number } {
    return this.recurse('worst');
  }

  random(): number {
    return this.recurse('random').value;
  }

  private recurse(order: 'worst' | 'random'): { value: number; first: number } {
    const { cohorts, buyerCount, setCount, reached } = this;
    if (buyerCount === 0) return { value: 0, first: 0 };
    const width = this.states.length;
    // A set of buyers is its counts in mixed radix, so all that it needs lie within the last stride before it.
    let stride = 1;
    const strides = cohorts.map(({ turns }) => (stride *= turns.length + 1) / (turns.length + 1));
    const window = strides[strides.length - 1] + 1;
    this.budget.spend(this.stepsOfRecursion());
    if (window * width > MOST_HELD) throw OVER_BUDGET;
    const values = new Float64Array(window * width);
    const counts = cohorts.map(() => 0);
    const startOf = (set: number): number => (set % window) * width;
    for (let set = 1, toCome = 0; set < setCount; set++) {
      let carry = 0;
      for (; counts[carry] === cohorts[carry].turns.length; counts[carry++] = 0) toCome -= counts[carry];
      counts[carry]++;
      toCome++;
      const [here, stateCount] = [startOf(set), reached[buyerCount - toCome] ?? width];
      values.fill(order === 'worst' ? Infinity : 0, here, here + stateCount);
      for (let at = 0; at < cohorts.length; at++) {
        if (counts[at] === 0) continue;
        const share = order === 'worst' ? undefined : counts[at] / toCome;
        cohorts[at].turns[counts[at] - 1].foldInto(values, here, startOf(set - strides[at]), stateCount, share);
      }
    }
    const last = setCount - 1;
    const value = values[startOf(last)];
    const ifFirst = (at: number): number => cohorts[at].turns.at(-1)!.expected(0, values, startOf(last - strides[at]));
    const firsts = range(cohorts.length).filter(at => ifFirst(at) <= value * (1 + 1e-12));
    return { value, first: Math.min(...firsts.map(at => cohorts[at].cohort)) };
  }
}
