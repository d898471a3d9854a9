import type { OpenSession } from '../solve/highs';
import type { Board } from './board';
import { certify, dot, type Solution } from './certify';
import { converge, Unsettled, type Effort } from './converge';
import { clampMarginal, completed, type Mix } from './mix';
import { RestrictedGame, type Position } from './restricted';
import type { Orbits } from './symmetry';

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
    return this.orbits.classes.map((_, c) => {
      const members = this.board.coreItems.filter((_, position) => this.orbits.classOf[position] === c);
      return members.reduce((total, item) => total + numbers[item], 0) / members.length;
    });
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
    const { additive, table } = this.board;
    const position = this.solveCore(q, effort);
    const unit = position?.unit ?? 1;
    return certify(table, {
      q,
      lambda: this.widen(position?.lambda, unit, q),
      mu: this.widen(position?.mu, 1, q),
      prices: this.byItem(position?.prices ?? [], 0).map((price, item) => price * unit + additive[item] * q[item]),
      rents: this.byItem(position?.rents ?? [], 0).map((rent, item) => rent + additive[item] * (1 - q[item])),
    });
  }

  dispose(): void {
    this.game?.dispose();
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
    const mix = completed(new Map([...(core ?? [])].map(([mask, weight]) => [coreMasks[mask], weight * unit])));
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
