import { bitCount } from '../market/bundle';
import type { LinearSession, OpenSession } from '../solve/highs';
import type { SimplexMethod } from '../solve/highs-model';
import { Program, type Terms } from '../numerics/program';
import type { Mix } from './mix';
import type { Orbits } from './symmetry';

export type Player = 'buyer' | 'adversary';

/** An equilibrium of the restricted game. Vectors go by class of items. */
export interface Position {
  q: number[];
  /** `lambda`, `prices`, `slack` and `value` are in units of `unit`. The mixes leave out the empty bundle. */
  unit: number;
  lambda: Mix;
  prices: number[];
  /** The most that any T of the restricted game takes away beyond its price. */
  slack: number;
  mu: Mix;
  /** The duals of the buyer's limits: what more q is worth to the buyer for an item, and what more probability is. */
  buyerDuals: number[];
  surplus: number;
  value: number;
}

export interface CostedRange {
  lower: number;
  upper: number;
  cost: number;
}

interface Orbit {
  leader: number;
  members: number[];
  /** Solves since it was last played. */
  idle: number;
}

/**
 * The game's LP on some of the bundles, with a column for each orbit of S and a row for each orbit of T:
 *
 *   maximise  Σ λ_S·v(S) − slack − Σ q_j·p_j   with   Σ λ_S·(v(S) − v(S∖T)) ≤ p(T) + slack,   λ's marginals ≤ q.
 *
 * Writing losses for payoffs keeps disjoint S and T out of the matrix. λ and p are divided by the greatest q,
 * so that a tiny q is solved as accurately as a large one. The rows' duals are μ.
 * Variables: p by class, q by class, slack, then the S. Rows: marginals by class, total probability, then the T.
 */
export class RestrictedGame {
  private readonly session: LinearSession;
  private readonly entries: Record<Player, Orbit[]> = { buyer: [], adversary: [] };
  /** The number of items in each class. */
  readonly sizes: number[];
  private readonly firstColumn: number;
  private readonly firstRow: number;
  private unit = 1;
  /** What the last solve found. */
  latest: Position | undefined;

  constructor(
    readonly table: Float64Array,
    readonly orbits: Orbits,
    open: OpenSession,
  ) {
    const program = new Program();
    this.sizes = orbits.classes.map(bitCount);
    this.sizes.forEach(() => program.variable());
    this.sizes.forEach(() => program.atMost([[program.variable(), -1]], 0));
    this.firstColumn = program.variable({ objective: -1 }) + 1;
    this.firstRow = program.atMost([], 1) + 1;
    this.session = open(program);
    // For XOS valuations the adversary needs no other set.
    this.add('adversary', table.length - 1);
  }

  size(player: Player): number {
    return this.entries[player].length;
  }

  leaders(player: Player): number[] {
    return this.entries[player].map(entry => entry.leader);
  }

  /** The most weight that λ can have, in the present units. Past the number of items it cannot bind. */
  get mass(): number {
    return Math.min(1 / this.unit, this.orbits.classOf.length + 1);
  }

  fix(q: number[]): void {
    const { variables, rows } = this.session.program;
    this.unit = Math.max(...q) || 1;
    rows[this.firstRow - 1].upper = this.mass;
    q.forEach((limit, c) => {
      Object.assign(variables[c], { objective: -this.sizes[c] * limit, lower: 0, upper: Infinity });
      Object.assign(variables[q.length + c], { objective: 0, lower: limit / this.unit, upper: limit / this.unit });
    });
  }

  /** Lets q move too. The product q·p is then not linear, so each q and each price is given a cost per item. */
  loosen(q: CostedRange[], prices: CostedRange[]): void {
    const { variables, rows } = this.session.program;
    this.unit = rows[this.firstRow - 1].upper = 1;
    this.sizes.forEach((size, c) => {
      for (const [variable, { cost, lower, upper }] of [
        [c, prices[c]],
        [q.length + c, q[c]],
      ] as const)
        Object.assign(variables[variable], { objective: -size * cost, lower, upper });
    });
  }

  add(player: Player, leader: number): void {
    const entry = { leader, members: this.orbits.members(leader), idle: 0 };
    const counts = this.orbits.classes.map(items => bitCount(items & leader));
    if (player === 'buyer') {
      const shares: Terms = counts.map((count, c) => [c, count / this.sizes[c]]);
      const losses: Terms = this.entries.adversary.map((gone, k) => [this.firstRow + k, this.loss(entry, gone)]);
      const column = nonZero([...shares, [this.firstRow - 1, 1], ...losses]);
      this.session.addColumn({ objective: this.table[leader] }, column);
    } else {
      const paid: Terms = counts.map((count, c) => [c, -count]);
      const losses: Terms = this.entries.buyer.map((wanted, k) => [this.firstColumn + k, this.loss(wanted, entry)]);
      this.session.program.atMost(nonZero([...paid, [this.firstColumn - 1, -1], ...losses]), 0);
    }
    this.entries[player].push(entry);
  }

  solve(method: SimplexMethod, deadline: number): Position {
    const { objective, values, duals } = this.session.solve({ method, deadline });
    const { sizes, unit } = this;
    this.latest = {
      q: sizes.map((_, c) => values[sizes.length + c] * unit),
      unit,
      lambda: this.mixOf('buyer', values.subarray(this.firstColumn)),
      prices: sizes.map((_, c) => Math.max(0, values[c])),
      slack: values[this.firstColumn - 1],
      mu: this.mixOf('adversary', duals.subarray(this.firstRow)),
      buyerDuals: sizes.map((size, c) => Math.max(0, duals[c]) / size),
      surplus: duals[this.firstRow - 1],
      value: objective,
    };
    return this.latest;
  }

  /** Drops the bundles that `isSpare` picks among those that the player has not used for `mostIdle` solves. */
  prune(player: Player, mostIdle: number, isSpare: (leader: number) => boolean): void {
    const first = player === 'buyer' ? this.firstColumn : this.firstRow;
    const dropped = new Set<number>();
    this.entries[player] = this.entries[player].filter((entry, k) => {
      if (entry.idle >= mostIdle && isSpare(entry.leader)) dropped.add(first + k);
      return !dropped.has(first + k);
    });
    if (player === 'buyer') this.session.remove(new Set(), dropped);
    else this.session.remove(dropped, new Set());
  }

  dispose(): void {
    this.session.dispose();
  }

  /** The mean of v(S) − v(S∖T) over both orbits. By symmetry it is enough to run through the smaller. */
  private loss(wanted: Orbit, gone: Orbit): number {
    const { table } = this;
    const whole = table[wanted.leader];
    let total = 0;
    if (wanted.members.length < gone.members.length)
      for (const mask of wanted.members) total += whole - table[mask & ~gone.leader];
    else for (const mask of gone.members) total += whole - table[wanted.leader & ~mask];

    return total / Math.min(wanted.members.length, gone.members.length);
  }

  private mixOf(player: Player, weights: Float64Array): Mix {
    const mix: Mix = new Map();
    this.entries[player].forEach((entry, k) => {
      entry.idle = weights[k] > 1e-14 ? 0 : entry.idle + 1;
      if (entry.idle === 0) for (const mask of entry.members) mix.set(mask, weights[k] / entry.members.length);
    });
    return mix;
  }
}

/** Below this, a coefficient is rounding error in the table. */
export function nonZero(terms: Terms): Terms {
  return terms.filter(([, coefficient]) => Math.abs(coefficient) > 1e-12);
}
