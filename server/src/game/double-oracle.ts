import { subsetSums } from '../market/bundle';
import type { WorkBudget } from '../numerics/budget';
import { Failure } from '../numerics/failure';
import type { SimplexMethod } from '../solve/highs-model';
import { payoffsAgainstAdversary, payoffsAgainstBuyer } from './payoffs';
import type { Player, Position, RestrictedGame } from './restricted';

/** A reply must gain this much, as a share of the game's scale, to enter the restricted game. */
const GAIN = 1e-9;

/** A reply that would lose this much may leave it. */
export const SPARE = -100 * GAIN;

export const REPLIES_PER_TURN = 30;

/** What one player makes of an equilibrium of the restricted game. */
export interface Turn {
  /** On the whole game's value, as a share of its scale: from above on the buyer's turn, and otherwise from below. */
  bound: number;
  steps: number;
  /** Adds the replies, and drops what has been idle for `mostIdle` solves. Undefined when no reply gains. */
  grow?(mostIdle: number): void;
}

/** A game on some of the bundles, as the double oracle sees it. */
export interface Oracles<Found> {
  solve(method: SimplexMethod, deadline: number): Found;
  turnOf(player: Player, found: Found): Turn;
}

/** The budget ran out first. The value is known only to lie from `low` to `high`, as shares of v(U). */
export class Unsettled extends Failure {
  constructor(
    readonly reason: 'too-large' | 'out-of-time',
    readonly low: number,
    readonly high: number,
  ) {
    super(reason, reason === 'too-large' ? "The game's strategies need too many bundles." : 'The time limit passed.');
  }
}

/** For every bundle, what the player would gain by turning to it. */
function gainsOf(player: Player, { table, orbits }: RestrictedGame, position: Position): Float64Array {
  const isBuyer = player === 'buyer';
  const costs = subsetSums(orbits.classOf.map(c => (isBuyer ? position.buyerDuals[c] : position.prices[c])));
  const payoffs = isBuyer ? payoffsAgainstAdversary(table, position.mu) : payoffsAgainstBuyer(table, position.lambda);
  const [sign, base] = isBuyer ? [1, -position.surplus] : [-1, payoffs[0] - position.slack];
  for (let mask = 0; mask < payoffs.length; mask++) payoffs[mask] = base + sign * payoffs[mask] - costs[mask];
  return payoffs;
}

/** The bundles that gain and that no change of one item improves, best first. The very best alone would be much alike. */
export function localBests(gains: Float64Array, isWanted: (mask: number) => boolean): number[] {
  const replies: number[] = [];
  for (let mask = 1; mask < gains.length; mask++) {
    if (gains[mask] <= GAIN) continue;
    let bit = 1;
    while (bit < gains.length && gains[mask ^ bit] <= gains[mask] + 1e-12) bit <<= 1;
    if (bit === gains.length && isWanted(mask)) replies.push(mask);
  }
  return replies.sort((a, b) => gains[b] - gains[a]);
}

function stepsOfTurn(game: RestrictedGame, { lambda, mu }: Position): number {
  const [columns, rows] = [game.size('buyer'), game.size('adversary')];
  const transform = game.table.length * (30 + 16 * Math.sqrt(lambda.size + mu.size));
  return 3e5 + transform + columns * rows * (200 + 3 * Math.min(columns, rows, lambda.size, mu.size));
}

function turnOf(player: Player, game: RestrictedGame, position: Position): Turn {
  const gains = gainsOf(player, game, position);
  const known = new Set(game.leaders(player));
  const isLeader = (mask: number): boolean => game.orbits.leaderOf(mask) === mask;
  const replies = localBests(gains, mask => isLeader(mask) && !known.has(mask)).slice(0, REPLIES_PER_TURN);
  let most = 0;
  for (let mask = 1; mask < gains.length; mask++)
    if (gains[mask] > Math.max(most, GAIN) && isLeader(mask)) most = gains[mask];
  const grow = (mostIdle: number): void => {
    game.prune(player, mostIdle, leader => gains[leader] < SPARE);
    for (const reply of replies) game.add(player, reply);
  };
  return {
    bound: position.unit * (position.value + (player === 'buyer' ? game.mass : -1) * (most + GAIN)),
    steps: stepsOfTurn(game, position),
    grow: replies.length > 0 ? grow : undefined,
  };
}

/** The players take turns to add their best replies among all bundles, until neither has one that gains. */
export function takeTurns<Found>(oracles: Oracles<Found>, budget: WorkBudget): Found {
  let [low, high] = [0, 1];
  const unsettled = (): Unsettled => new Unsettled(budget.left <= 0 ? 'too-large' : 'out-of-time', low, high);
  let found: Found | undefined;
  for (let turn = 0, passes = 0; ; turn++) {
    const player = turn % 2 === 0 ? 'buyer' : 'adversary';
    if (budget.isExhausted) throw unsettled();
    try {
      found ??= oracles.solve(player === 'buyer' ? 'dual' : 'primal', budget.deadline);
    } catch (error) {
      throw error instanceof Failure && error.kind === 'out-of-time' ? unsettled() : error;
    }
    const { bound, steps, grow } = oracles.turnOf(player, found);
    budget.charge(steps);
    if (player === 'buyer') high = Math.min(high, bound);
    else low = Math.max(low, bound);
    budget.progress(Math.min(1, Math.log(Math.max(high - low, GAIN)) / Math.log(GAIN)));

    passes = grow ? 0 : passes + 1;
    if (passes === 2) return found;
    if (!grow) continue;
    // A bundle may stay idle for longer as the turns go by, so that the same bundles cannot come and go for ever.
    grow(4 + turn / 50);
    found = undefined;
  }
}

/** Solves one buyer's game. */
export function doubleOracle(game: RestrictedGame, budget: WorkBudget): Position {
  return takeTurns(
    {
      solve: (method, deadline) => game.solve(method, deadline),
      turnOf: (player, found) => turnOf(player, game, found),
    },
    budget,
  );
}

/** Undefined when the budget runs out: for searches, which can do without any one solve. */
export function ifSettled<Result>(solve: () => Result): Result | undefined {
  try {
    return solve();
  } catch (error) {
    if (error instanceof Unsettled) return undefined;
    throw error;
  }
}
