import { range } from '../../market/bundle';
import { countTypes, type Type } from '../../market/outcomes';
import { tableOver } from '../../market/valuations/tables';
import { counted } from '../../numerics/counted';
import { Failure } from '../../numerics/failure';
import type { TypeSpace } from '../../sale/type-space';
import { MARKET_GAME_LIMITS } from '../results';

/** One type of one cohort. Averaging over identical buyers loses nothing, so they share its lottery. */
export interface GameType {
  cohort: number;
  probability: number;
  /** How many buyers have this type, in expectation. */
  mass: number;
  /** By mask over the market's items. */
  table: Float64Array;
  /** v(M). */
  top: number;
}

const ONE_BUYER = 'or name a buyer with one type (--buyer) to solve its own game.';

function listAll(space: TypeSpace): Type[][] {
  const most = MARKET_GAME_LIMITS.types;
  let left = most;
  return space.cohorts.map(({ buyer }, cohort) => {
    const types = space.listTypes(cohort, most);
    if (types && (left -= types.length) >= 0) return types;
    if (!types && countTypes(buyer.valuation) === Infinity) {
      throw new Failure(
        'bad-request',
        `The market's game lists every type, and ${buyer.name} has continuous values or too many types to count. ` +
          `Draw from a few values instead, as in uniform { 1, 2, 3 }, ${ONE_BUYER}`,
      );
    }
    throw new Failure(
      'too-large',
      `The market's game takes up to ${counted(most, 'type')} in all, counting identical buyers once, and ` +
        `${buyer.name} takes this market past that. Use fewer draws or fewer values in each, ${ONE_BUYER}`,
    );
  });
}

/** In order of cohort, and then as listed. Throws when the market is not one that the game takes. */
export function gameTypesOf(space: TypeSpace): GameType[] {
  const { itemCount, cohorts } = space;
  if (itemCount > MARKET_GAME_LIMITS.items) {
    throw new Failure(
      'too-large',
      `The market's game takes up to ${MARKET_GAME_LIMITS.items} items, and this market has ${itemCount}. ` +
        `Declare fewer items, ${ONE_BUYER}`,
    );
  }
  return listAll(space).flatMap((types, cohort) =>
    types.map(({ valuation, probability }) => {
      const table = tableOver(valuation, range(itemCount));
      const mass = probability * cohorts[cohort].members.length;
      return { cohort, probability, mass, table, top: table[table.length - 1] };
    }),
  );
}

/** The game at one q. */
export interface MarketGame {
  types: GameType[];
  itemCount: number;
  q: number;
}

/** The most of a type's mass that can hold a bundle, since every bundle uses up some item's q. */
export function roomOf({ mass }: GameType, { itemCount, q }: MarketGame): number {
  return Math.min(mass, itemCount * q);
}

/** What it earns to give all the items to the highest types, `total` times in expectation. */
export function wholeBundleValue(types: GameType[], total: number): number {
  let [left, value] = [total, 0];
  for (const { mass, top } of types.toSorted((a, b) => b.top - a.top)) {
    const taken = Math.min(left, mass);
    value += taken * top;
    left -= taken;
  }
  return value;
}
