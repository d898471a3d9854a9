import {
  type GameResult,
  MARKET_GAME_LIMITS,
  type MarketGameResult,
  type RevenueResult,
  type SweepResult,
  type WelfareResult,
} from '../api/records';
import { cohortsOf } from '../market/cohorts';
import type { Market } from '../market/market';
import type { Options } from '../market/options';
import type { Plan } from '../market/plan';
import { identicalItems } from '../market/symmetry';
import { memoise } from '../numerics/memo';

export interface ReportParts {
  welfare?: WelfareResult;
  revenue?: RevenueResult;
  games?: GameResult[];
  marketGame?: MarketGameResult;
  sweeps?: SweepResult[];
  /** How to get a sweep that is not on the page. */
  sweepHint?: string;
  /** The parameters' values in this market. */
  parameters?: Record<string, number>;
  /** The values that replaced the file's. */
  set?: Record<string, string>;
  /** Why a part is missing. */
  notes?: string[];
  /** A line for each part that is still being computed. */
  running?: string[];
  /** What a reader needs to repeat the run. */
  source?: { text: string; options: Options };
}

/** All that a report shows, as plain data. Any of the results may be missing. */
export interface ReportData extends ReportParts {
  items: string[];
  buyers: string[];
  /** The items by index, in classes whose members no buyer's distribution tells apart. */
  identicalItems?: number[][];
  games: GameResult[];
  notes: string[];
}

/** The editor and the report sweep these prices alone, since the searches for the others would take most of the time. */
export const SWEPT_PRICING = 'log-log';

/** All that the page of a sweep shows, at any stage of its run. */
export interface SweepData {
  over: string[];
  status: 'running' | 'done' | 'cancelled' | 'failed';
  result?: SweepResult;
  /** Why it failed. */
  message?: string;
  /** The point to mark as the file's. */
  current?: Record<string, number>;
}

const identicalItemsOf = memoise((market: Market) => identicalItems(cohortsOf(market), market.items.length));

export function reportData(market: Market, parts: ReportParts): ReportData {
  const { games = [], notes = [] } = parts;
  const buyers = market.buyers.map(buyer => buyer.name);
  return { ...parts, items: market.items, buyers, identicalItems: identicalItemsOf(market), games, notes };
}

const SMALL = { items: 10, profiles: 1000 };

/** Whether a market is small enough to be priced unasked. */
export function isSmall({ items }: Market, { exact, profiles }: Plan): boolean {
  return exact && profiles <= SMALL.profiles && items.length <= SMALL.items;
}

const CHEAP_GAME_ITEMS = 8;
const MOST_GAMES = 4;

/** The buyers whose game a report plays unasked: one type, few items, and one member of each group. */
export function cheapGameBuyers({ items, buyers }: Market): string[] {
  if (items.length > CHEAP_GAME_ITEMS) return [];
  return buyers
    .filter((buyer, at) => buyer.types === 1 && buyer.valuation !== buyers[at - 1]?.valuation)
    .slice(0, MOST_GAMES)
    .map(buyer => buyer.name);
}

const CHEAP_GAME_TYPES = 256;

/** Whether the market's game can be played on `mostTypes` types or fewer. It counts them without listing them. */
export function hasMarketGame(market: Market, mostTypes = MARKET_GAME_LIMITS.types): boolean {
  if (market.items.length > MARKET_GAME_LIMITS.items) return false;
  return cohortsOf(market).reduce((total, { buyer }) => total + (buyer.types ?? Infinity), 0) <= mostTypes;
}

/** Whether a report plays the market's game unasked. */
export function hasCheapMarketGame(market: Market): boolean {
  return hasMarketGame(market, CHEAP_GAME_TYPES);
}
