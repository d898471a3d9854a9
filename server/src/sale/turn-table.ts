/** One type's turn: with this probability it takes one of `count` options, each with its value and the state it leaves. */
export type TypeOutcome = (probability: number, count: number, values: number[], nexts: number[]) => void;

/** What memory allows for all the tables of one recursion. */
export const MOST_ENTRIES = 6e6;

/** One buyer's turn in each state, summed over its types. States are known by position, from 0. */
export class TurnTable {
  /** By state: the value that the types with a single option bring, and where the state's moves and ties end. */
  private readonly values: number[] = [];
  private readonly moveEnds = [0];
  private readonly tieEnds = [0];
  private readonly moves = { next: [] as number[], chance: [] as number[] };
  private readonly ties = { end: [0], chance: [] as number[] };
  private readonly options = { next: [] as number[], value: [] as number[] };

  /** The cost of one pass over the table. */
  get steps(): number {
    return 3 * this.values.length + this.moves.next.length + this.ties.chance.length + this.options.next.length;
  }

  /** No type takes anything in the first state, and so none would in a later one. */
  get isIdle(): boolean {
    return this.tieEnds[1] === 0 && this.moves.next.slice(0, this.moveEnds[1]).every(next => next === 0);
  }

  /** Adds the next state, and returns how many entries that took. */
  append(play: (report: TypeOutcome) => void, positionOf: (state: number) => number): number {
    const { moves, ties, options, steps } = this;
    const places = new Map<number, number>();
    let value = 0;
    play((probability, count, values, nexts) => {
      if (count === 1) {
        const next = positionOf(nexts[0]);
        const place = places.get(next);
        value += probability * values[0];
        if (place !== undefined) return void (moves.chance[place] += probability);
        places.set(next, moves.next.push(next) - 1);
        moves.chance.push(probability);
        return;
      }
      for (let at = 0; at < count; at++) {
        options.next.push(positionOf(nexts[at]));
        options.value.push(values[at]);
      }
      ties.end.push(options.next.length);
      ties.chance.push(probability);
    });
    this.values.push(value);
    this.moveEnds.push(moves.next.length);
    this.tieEnds.push(ties.chance.length);
    return this.steps - steps;
  }

  /** This turn's value and what follows, when each tie goes the worst way. What follows starts at `later` in `table`. */
  expected(state: number, table: Float64Array, later: number): number {
    const { moves, ties, options } = this;
    let total = this.values[state];
    for (let at = this.moveEnds[state], end = this.moveEnds[state + 1]; at < end; at++)
      total += moves.chance[at] * table[later + moves.next[at]];
    for (let tie = this.tieEnds[state], end = this.tieEnds[state + 1]; tie < end; tie++) {
      let least = Infinity;
      for (let at = ties.end[tie], last = ties.end[tie + 1]; at < last; at++) {
        const outcome = options.value[at] + table[later + options.next[at]];
        if (outcome < least) least = outcome;
      }
      total += ties.chance[tie] * least;
    }
    return total;
  }

  /** For the first states, adds a `share` of `expected` to the entries from `here`; with no share, keeps the lesser. */
  foldInto(table: Float64Array, here: number, later: number, stateCount: number, share?: number): void {
    for (let state = 0; state < stateCount; state++) {
      const expected = this.expected(state, table, later);
      if (share !== undefined) table[here + state] += share * expected;
      else if (expected < table[here + state]) table[here + state] = expected;
    }
  }
}
