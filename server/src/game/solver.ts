import { dot } from '../market/bundle';
import type { WorkBudget } from '../numerics/budget';
import type { OpenSession } from '../solve/highs';
import { bracket, certify, type Solution, type Strategies } from './certify';
import { type DecomposedValuation, keptShare } from './decomposition';
import { doubleOracle, Unsettled } from './double-oracle';
import { clampMarginal, completed, type Mix, scaled } from './mix';
import { pdhg } from './pdhg';
import { type Position, RestrictedGame } from './restricted';
import type { Orbits } from './symmetry';

/** Solves one valuation's game at one q after another. The bundles found for one q are the start for the next. */
export class GameSolver {
  /** The game on the residual; undefined when the valuation is additive. */
  readonly game: RestrictedGame | undefined;

  constructor(
    readonly decomposed: DecomposedValuation,
    readonly orbits: Orbits,
    open: OpenSession,
  ) {
    this.game = decomposed.residualItems.length > 0 ? new RestrictedGame(decomposed.residual, orbits, open) : undefined;
  }

  /** From a number for each item to their mean in each class of the residual. */
  byClass(numbers: readonly number[]): number[] {
    return this.classMeans(this.decomposed.residualItems.map(item => numbers[item]));
  }

  /** From a number for each class to one for each item, with `otherwise` outside the residual. */
  byItem(numbers: readonly number[], otherwise: number): number[] {
    const result = this.decomposed.additive.map(() => otherwise);
    this.decomposed.residualItems.forEach((item, position) => (result[item] = numbers[this.orbits.classOf[position]]));
    return result;
  }

  solveEqual(q: number, budget: WorkBudget): Solution {
    const equal = this.decomposed.additive.map(() => q);
    return this.solve(equal, budget);
  }

  /** `q` is by item, and the same within each class. Throws Unsettled when the budget runs out. */
  solve(q: number[], budget: WorkBudget): Solution {
    return certify(this.decomposed.table, this.claim(q, this.solveResidual(q, budget)));
  }

  /** Bounds g as closely as the budget allows, going on from where `solveEqual` gave up. */
  boundEqual(q: number, budget: WorkBudget): Solution {
    const latest = this.game?.latest;
    const start = { lambda: scaled(latest?.lambda, latest?.unit ?? 1), mu: scaled(latest?.mu, 1) };
    const { lambda, mu, prices, buyerDuals } = pdhg(this.decomposed.residual, q, start, budget);
    const qs = this.decomposed.additive.map(() => q);
    const position = { unit: 1, lambda, mu, prices: this.classMeans(prices), buyerDuals: this.classMeans(buyerDuals) };
    return bracket(this.decomposed.table, this.claim(qs, position));
  }

  dispose(): void {
    this.game?.dispose();
  }

  /** `numbers` go by position in the residual. */
  private classMeans(numbers: readonly number[]): number[] {
    return this.orbits.classes.map((_, c) => {
      const members = numbers.filter((_, position) => this.orbits.classOf[position] === c);
      return members.reduce((a, b) => a + b) / members.length;
    });
  }

  /** Adds the additive part back to what was found on the residual. */
  private claim(q: number[], residual?: Omit<Position, 'q' | 'slack' | 'surplus' | 'value'>): Strategies {
    const { additive } = this.decomposed;
    const unit = residual?.unit ?? 1;
    return {
      q,
      lambda: this.widen(residual?.lambda, unit, q),
      mu: this.widen(residual?.mu, 1, q),
      prices: this.byItem(residual?.prices ?? [], 0).map((price, item) => price * unit + additive[item] * q[item]),
      buyerDuals: this.byItem(residual?.buyerDuals ?? [], 0).map(
        (buyerDual, item) => buyerDual + additive[item] * (1 - q[item]),
      ),
    };
  }

  private solveResidual(q: number[], budget: WorkBudget): Position | undefined {
    if (!this.game) return undefined;
    this.game.fix(this.byClass(q));
    try {
      return doubleOracle(this.game, budget);
    } catch (error) {
      if (!(error instanceof Unsettled)) throw error;
      const sure = dot(this.decomposed.additive, q.map(keptShare));
      throw new Unsettled(error.reason, error.low + sure, Math.min(1, error.high + sure));
    }
  }

  /** From the residual to all items. An item with an additive part must be used to its limit. */
  private widen(residual: Mix | undefined, unit: number, q: number[]): Mix {
    const { additive, residualMasks } = this.decomposed;
    const mix = completed(new Map([...scaled(residual, unit)].map(([mask, weight]) => [residualMasks[mask], weight])));
    q.forEach((limit, item) => clampMarginal(mix, item, additive[item] > 0 ? limit : 0, limit));
    return mix;
  }
}

export type GameSetup = { decomposed: DecomposedValuation; orbits: Orbits; open: OpenSession };

/** Opens a solver for as long as `use` runs. */
export function withSolver<T>({ decomposed, orbits, open }: GameSetup, use: (solver: GameSolver) => T): T {
  const solver = new GameSolver(decomposed, orbits, open);
  try {
    return use(solver);
  } finally {
    solver.dispose();
  }
}
