import { startRun } from '../src/compute/run';
import { computeGame } from '../src/game';
import { generate, type GenerateRequest } from '../src/game/generate';
import { analyze } from '../src/model/analyze';
import type { Backend } from '../src/solve/highs';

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

async function timeLadder(request: GenerateRequest, backend: Backend): Promise<{ seconds: number; shares: number[] }> {
  const { market } = analyze(generate(request));
  if (!market) throw new Error('A generated market has an error');
  const before = process.cpuUsage();
  const { points, value } = await computeGame(market, startRun(market), { buyer: market.buyers[0].name }, backend);
  const { user, system } = process.cpuUsage(before);
  return { seconds: (user + system) / 1e6, shares: points.map(point => point.g / value) };
}

/** Solves each game's ladder on HiGHS, warm-started, and on glpk.js, with the same row and column generation. */
export async function measureGame(): Promise<GameMeasurement[]> {
  // WebAssembly is compiled while it first runs, which is no part of either solver's speed.
  for (const backend of ['highs', 'glpk'] as const) await timeLadder(randomBuyer('table', 12), backend);
  const measurements: GameMeasurement[] = [];
  for (const [name, request] of GAMES) {
    const highs = await timeLadder(request, 'highs');
    const glpk = await timeLadder(request, 'glpk');
    measurements.push({
      name,
      seconds: { highs: highs.seconds, glpk: glpk.seconds },
      ratio: glpk.seconds / highs.seconds,
      disagreement: Math.max(...highs.shares.map((share, rung) => Math.abs(share - glpk.shares[rung]))),
    });
  }
  return measurements;
}
