import { readFileSync } from 'node:fs';
import { computeGame } from '../src/game';
import type { GameResult, MarketGameResult } from '../src/game/results';
import { generate, type GenerateRequest } from '../src/generate';
import { analyze } from '../src/language/analyze';
import type { WithNotes } from '../src/market/notes';
import { startRun } from '../src/market/run';
import type { Backend } from '../src/solve/highs';
import { benchPath } from './markets';
import { measureCommand, type Measurement } from './measure';

export interface GameMeasurement {
  name: string;
  /** CPU seconds for the whole ladder, with the solver already loaded. */
  seconds: Record<Backend, number>;
  /** How many times faster HiGHS is. */
  ratio: number;
  /** The greatest difference between the two solvers' g, as a share of v(U). */
  disagreement: number;
}

function randomBuyer(kind: string, items = 16): GenerateRequest {
  return { family: 'random', kind, items, buyers: 1, types: 1 };
}

const GAMES: [name: string, request: GenerateRequest][] = [
  ['lower-bound, level 2', { family: 'lower-bound', level: 2 }],
  ...['xos', 'oxs', 'coverage', 'set_cover', 'table'].map((kind): [string, GenerateRequest] => [
    `${kind}, 16 items`,
    randomBuyer(kind),
  ]),
];

async function timeLadder(
  text: string,
  backend?: Backend,
): Promise<{ seconds: number; result: WithNotes<GameResult> }> {
  const { market } = analyze(text);
  if (!market) throw new Error('A generated market has an error');
  // To be compared, both solvers must go all the way.
  const run = startRun(market, backend ? { method: 'exact' } : {});
  const before = process.cpuUsage();
  const result = await computeGame(market, run, { buyer: market.buyers[0].name }, backend);
  const { user, system } = process.cpuUsage(before);
  return { seconds: (user + system) / 1e6, result };
}

function shares({ points, value }: WithNotes<GameResult>): number[] {
  return points.map(point => point.bounds.low / value);
}

/** A staircase and a small uneven part, on 16 items: too hard for the simplex method at one q or two. */
const HARD_GAMES = {
  'staircase and unit_demand': 'symmetric [2, 2, 3, 4, 4, 4, 6, 6, 6, 7, 8] + unit_demand { WEIGHTS } / 50',
  'staircase and budget': 'symmetric [1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5] + budget(40) { WEIGHTS } / 100',
};

/** For each hard game, the ladder's time and the widest of its bounds on g, as a share of v(U). */
export async function measureHardGames(): Promise<{ name: string; seconds: number; gap: number }[]> {
  const weights = Array.from({ length: 16 }, (_, k) => `g[${k + 1}]: ${k + 1}`).join(', ');
  const measurements = [];
  for (const [name, valuation] of Object.entries(HARD_GAMES)) {
    const { seconds, result } = await timeLadder(`items g[1..16] buyer b = ${valuation.replace('WEIGHTS', weights)}`);
    const gap = Math.max(...result.points.map(({ bounds }) => bounds.high - bounds.low)) / result.value;
    measurements.push({ name, seconds, gap });
  }
  return measurements;
}

/** Solves each game's ladder on HiGHS, warm-started, and on glpk.js, with the same row and column generation. */
export async function measureGame(): Promise<GameMeasurement[]> {
  // WebAssembly is compiled while it first runs, which is no part of either solver's speed.
  for (const backend of ['highs', 'glpk'] as const) await timeLadder(generate(randomBuyer('table', 12)), backend);
  const measurements: GameMeasurement[] = [];
  for (const [name, request] of GAMES) {
    const highs = await timeLadder(generate(request), 'highs');
    const glpk = await timeLadder(generate(request), 'glpk');
    measurements.push({
      name,
      seconds: { highs: highs.seconds, glpk: glpk.seconds },
      ratio: glpk.seconds / highs.seconds,
      disagreement: Math.max(...shares(highs.result).map((share, rung) => Math.abs(share - shares(glpk.result)[rung]))),
    });
  }
  return measurements;
}

/** The whole command on the market's game, with E f, and the seconds that it should take. */
export function measureMarketGames(): ({ name: string; target: number } & Measurement<MarketGameResult>)[] {
  const markets: [name: string, text: string, target: number][] = [
    ...['desk', 'seminar', 'crowd'].map((name): [string, string, number] => [
      name,
      readFileSync(benchPath(name), 'utf8'),
      5,
    ]),
    ['1,000 types, 10 items', generate({ family: 'random', items: 10, buyers: 20, types: 50 }), 30],
  ];
  return markets.map(([name, text, target]) => ({
    name,
    target,
    ...measureCommand<MarketGameResult>(['game', '-'], text),
  }));
}
