import { subsetSums } from '../../market/bundle';
import type { SimplexMethod } from '../../solve/highs-model';
import { leastSecured } from '../certify';
import { localBests, type Oracles, REPLIES_PER_TURN, SPARE, type Turn } from '../double-oracle';
import type { Player } from '../restricted';
import { type AdversarySide, type BuyersSide, keptByBuyers, upperBound } from './certify';
import type { Column, Position, RestrictedMarket } from './restricted';
import type { MarketGame } from './types';

/** For all types together, though each type may always add one. */
const BUNDLES_PER_TURN = 4 * REPLIES_PER_TURN;

/** Whether each item of the bundle adds something. Otherwise an item that a type ignores would double its replies. */
function isMinimal(gains: Float64Array, mask: number): boolean {
  for (let rest = mask; rest > 0; rest &= rest - 1) if (gains[mask ^ (rest & -rest)] >= gains[mask]) return false;
  return true;
}

/** Best replies in the market's game. It keeps the best side that each player has had, for when the work runs out. */
export class MarketOracles implements Oracles<Position> {
  buyers: BuyersSide & { low: number };
  adversary: AdversarySide & { high: number };

  /** Bounds are given as shares of `most`, which g cannot pass. */
  constructor(
    private readonly game: MarketGame,
    private readonly restricted: RestrictedMarket,
    private readonly most: number,
  ) {
    const zeros = new Array<number>(game.itemCount).fill(0);
    this.buyers = { lotteries: game.types.map(() => new Map()), prices: zeros, low: 0 };
    this.adversary = { mu: new Map(), itemDuals: zeros, high: Infinity };
  }

  solve(method: SimplexMethod, deadline: number): Position {
    return this.restricted.solve(method, deadline);
  }

  turnOf(player: Player, position: Position): Turn {
    return player === 'buyer' ? this.buyersTurn(position) : this.adversarysTurn(position);
  }

  private buyersTurn(position: Position): Turn {
    const { game, restricted } = this;
    const { types } = game;
    const known = types.map((): Column[] => []);
    for (const column of restricted.columns) known[column.type].push(column);
    const each = Math.max(1, Math.floor(BUNDLES_PER_TURN / types.length));
    const replies: Omit<Column, 'idle'>[] = [];
    const losing = new Set<Column>();
    const high = upperBound(game, position, (type, gains) => {
      const [dual, unit] = [position.typeDuals[type], restricted.units[type] / restricted.scale];
      for (let mask = 0; mask < gains.length; mask++) gains[mask] = (gains[mask] - dual) * unit;
      for (const column of known[type]) if (gains[column.mask] < SPARE) losing.add(column);
      const isNew = (mask: number): boolean => known[type].every(column => column.mask !== mask);
      for (const mask of localBests(gains, mask => isMinimal(gains, mask) && isNew(mask)).slice(0, each))
        replies.push({ type, mask });
    });
    if (high < this.adversary.high) this.adversary = { ...position, high };

    const grow = (mostIdle: number): void => {
      restricted.dropBundles(column => column.idle >= mostIdle && losing.has(column));
      restricted.addBundles(replies);
    };
    return {
      bound: high / this.most,
      steps: this.stepsOfProgram(position) + types.length * 2 ** game.itemCount * (10 + position.mu.size / 2),
      grow: replies.length > 0 ? grow : undefined,
    };
  }

  private adversarysTurn(position: Position): Turn {
    const { game, restricted } = this;
    const { lotteries, prices, slack } = position;
    const kept = keptByBuyers(game, lotteries);
    const low = leastSecured(kept, prices).least - game.q * prices.reduce((a, b) => a + b);
    if (low > this.buyers.low) this.buyers = { ...position, low };

    const gains = subsetSums(prices).map((paid, gone) => (kept[0] - kept[gone] - paid - slack) / restricted.scale);
    const known = new Set(restricted.sets);
    const replies = localBests(gains, gone => !known.has(gone)).slice(0, REPLIES_PER_TURN);
    const grow = (mostIdle: number): void => {
      restricted.dropSets((gone, idle) => idle >= mostIdle && gains[gone] < SPARE);
      for (const gone of replies) restricted.addSet(gone);
    };
    return {
      bound: low / this.most,
      steps: this.stepsOfProgram(position) + 5 * restricted.columns.length * kept.length,
      grow: replies.length > 0 ? grow : undefined,
    };
  }

  private stepsOfProgram({ mu }: Position): number {
    const { columns, sets } = this.restricted;
    return 3e5 + columns.length * (sets.length + this.game.itemCount) * (200 + 3 * mu.size);
  }
}
