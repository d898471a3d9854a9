import type { OpenSession } from '../solve/highs';
import { approach } from './approach';
import type { Board } from './board';
import { bracket, certify, dot, type Claim, type Solution } from './certify';
import { converge, Unsettled, type Effort } from './converge';
import { clampMarginal, completed, type Mix } from './mix';
import { RestrictedGame, type Position } from './restricted';
import type { Orbits } from './symmetry';

function scaled(mix: Mix | undefined, factor: number): Mix {
  return new Map([...(mix ?? [])].map(([mask, weight]) => [mask, weight * factor]));
}

/** Solves one board's game at one q after another. The bundles found for one q are the start for the next. */
export class Match {
  /** The game on the board's core; undefined when the valuation is additive. */
  readonly game: RestrictedGame | undefined;

  constructor(
    readonly board: Board,
    readonly orbits: Orbits,
    open: OpenSession,
  ) {
    this.game = board.coreItems.length > 0 ? new RestrictedGame(board.core, orbits, open) : undefined;
  }

  /** From a number for each item to their mean in each class of the core. */
  byClass(numbers: readonly number[]): number[] {
    return this.classMeans(this.board.coreItems.map(item => numbers[item]));
  }

  /** From a number for each class to one for each item, with `otherwise` outside the core. */
  byItem(numbers: readonly number[], otherwise: number): number[] {
    const result = this.board.additive.map(() => otherwise);
    this.board.coreItems.forEach((item, position) => (result[item] = numbers[this.orbits.classOf[position]]));
    return result;
  }

  solveEqual(q: number, effort: Effort): Solution {
    return this.solve(
      this.board.additive.map(() => q),
      effort,
    );
  }

  /** `q` is by item, and the same within each class. Throws Unsettled when the effort runs out. */
  solve(q: number[], effort: Effort): Solution {
    return certify(this.board.table, this.claim(q, this.solveCore(q, effort)));
  }

  /** Bounds g as closely as the effort allows, going on from where `solveEqual` gave up. */
  approachEqual(q: number, effort: Effort): Solution {
    const latest = this.game?.latest;
    const start = { lambda: scaled(latest?.lambda, latest?.unit ?? 1), mu: scaled(latest?.mu, 1) };
    const { lambda, mu, prices, rents } = approach(this.board.core, q, start, effort);
    const qs = this.board.additive.map(() => q);
    const position = { unit: 1, lambda, mu, prices: this.classMeans(prices), rents: this.classMeans(rents) };
    return bracket(this.board.table, this.claim(qs, position));
  }

  dispose(): void {
    this.game?.dispose();
  }

  /** `numbers` go by position in the core. */
  private classMeans(numbers: readonly number[]): number[] {
    return this.orbits.classes.map((_, c) => {
      const members = numbers.filter((_, position) => this.orbits.classOf[position] === c);
      return members.reduce((a, b) => a + b) / members.length;
    });
  }

  /** Adds the additive part back to what was found on the core. */
  private claim(q: number[], core?: Pick<Position, 'unit' | 'lambda' | 'mu' | 'prices' | 'rents'>): Claim {
    const { additive } = this.board;
    const unit = core?.unit ?? 1;
    return {
      q,
      lambda: this.widen(core?.lambda, unit, q),
      mu: this.widen(core?.mu, 1, q),
      prices: this.byItem(core?.prices ?? [], 0).map((price, item) => price * unit + additive[item] * q[item]),
      rents: this.byItem(core?.rents ?? [], 0).map((rent, item) => rent + additive[item] * (1 - q[item])),
    };
  }

  private solveCore(q: number[], effort: Effort): Position | undefined {
    if (!this.game) return undefined;
    this.game.fix(this.byClass(q));
    try {
      return converge(this.game, effort);
    } catch (error) {
      if (!(error instanceof Unsettled)) throw error;
      const sure = dot(
        this.board.additive,
        q.map(limit => limit * (1 - limit)),
      );
      throw new Unsettled(error.reason, error.low + sure, Math.min(1, error.high + sure));
    }
  }

  /** From the core to all items. An item with an additive part must be used to its limit. */
  private widen(core: Mix | undefined, unit: number, q: number[]): Mix {
    const { additive, coreMasks } = this.board;
    const mix = completed(new Map([...scaled(core, unit)].map(([mask, weight]) => [coreMasks[mask], weight])));
    q.forEach((limit, item) => clampMarginal(mix, item, additive[item] > 0 ? limit : 0, limit));
    return mix;
  }
}

/** Opens a match for as long as `use` runs. */
export function withMatch<T>(board: Board, orbits: Orbits, open: OpenSession, use: (match: Match) => T): T {
  const match = new Match(board, orbits, open);
  try {
    return use(match);
  } finally {
    match.dispose();
  }
}
