// npm run bench [-- PART...], where a part is one of the keys of PARTS. docs/performance.md explains the rows.
import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { build } from '../../scripts/build.mjs';
import { generate } from '../src/generate';
import { type Figure, highEnd, marginOf } from '../src/numerics/figure';
import type { PricesResult, WelfareResult } from '../src/welfare/results';
import { measureCeilings } from './ceiling';
import { measureEditor } from './editor.js';
import { measureFamilies } from './families';
import { measureGame, measureHardGames, measureMarketGames } from './game';
import { benchPath, longFile, ORDINARY, wideTable } from './markets';
import { duration, measureCommand, type Measurement, mustAgree, row } from './measure';
import { baselineSeconds, compareAllocations, compareSolvers } from './solvers';
import { standardSettings } from './standard';

const LOG_LOG = ['--pricing', 'log-log'];

function command<Result>(
  words: string[],
  target: number,
  label = words.join(' '),
  input?: string,
): Measurement<Result> {
  const [name, file, ...flags] = words;
  const measured = measureCommand<Result>([name, file === '-' ? file : benchPath(file), ...flags], input);
  row(
    label,
    duration(measured.seconds),
    target < Infinity ? duration(target) : '',
    measured.seconds <= target,
    measured.megabytes,
  );
  return measured;
}

function mustBeExact(what: string, exact?: boolean): void {
  if (!exact) throw new Error(`${what} should be exact`);
}

async function commands(): Promise<void> {
  const baseline = await baselineSeconds();
  const seminar = command<PricesResult>(['prices', 'seminar'], Infinity);
  mustBeExact('prices seminar', seminar.result.pricesExact);
  row(
    '  against the baseline',
    `${(baseline / seminar.seconds).toFixed(0)}×`,
    '200×',
    baseline / seminar.seconds >= 200,
  );
  command(['prices', 'desk'], 2);
  command(['welfare', 'seminar'], 10);
  mustBeExact('welfare crowd', command<WelfareResult>(['welfare', 'crowd', ...LOG_LOG], 2).result.optimum.exact);
  for (const [name, target] of [
    ['spectrum', 5],
    ['marketplace', 20],
    ['courses', 5],
  ] as const) {
    command(['welfare', name, ...LOG_LOG], 3 * command(['prices', name], target).seconds);
  }
  const byDefault = readFileSync(benchPath('marketplace'), 'utf8').replace(/^settings .*$/m, '');
  command(['prices', '-'], 20, 'prices marketplace, default settings', byDefault);
  command(['check', '-'], 3, 'check, a table of 16 items', wideTable());
  const twenty = generate({ family: 'random', items: 20, buyers: 1, types: 50 });
  const { pricings } = command<WelfareResult>(
    ['welfare', '-', ...LOG_LOG],
    5,
    'welfare with an exact floor, 20 items, 50 types',
    twenty,
  ).result;
  mustBeExact('the floor', pricings[0].floor?.exact);
}

function ordinary(): void {
  for (const { name, target } of ORDINARY) {
    const { optimum, theorem, pricings } = command<WelfareResult>(['welfare', name, ...LOG_LOG], target).result;
    if (optimum.bound) throw new Error(`The optimum of ${name} should be a figure`);
    const [{ welfare, revenue, floor }] = pricings;
    const figures = [optimum, theorem!.certificate, welfare, revenue, floor?.bound ? optimum : floor!];
    const widest = Math.max(...figures.map(marginOf)) / optimum.value;
    row('  widest half-width, as a share of the optimum', `${(100 * widest).toFixed(2)}%`, '1%', widest <= 0.01);
  }
}

function guarantees(): void {
  const share = (label: string, { optimum, pricings }: WelfareResult, target: number): void => {
    const part = pricings[0].guarantee!.value / highEnd(optimum);
    row(`  guarantee of the ${label} prices`, `${(100 * part).toFixed(1)}%`, `${100 * target}%`, part >= target);
  };
  for (const [name, pricing, target] of [
    ['tickets', 'log-log', 0.81],
    ['marketplace', 'log-log', 0.4],
    ['spectrum', 'log-log', 0.5],
    ['lots', 'balanced', 0.45],
    ['coverage', 'balanced', 0.45],
  ] as const)
    share(pricing, command<WelfareResult>(['welfare', name, '--pricing', pricing], Infinity).result, target);

  const random = (buyers: number, types: number, items: number, pricing: string, target: number): WelfareResult => {
    const label = `welfare --pricing ${pricing}, ${buyers} buyers × ${types} types × ${items} items`;
    const text = generate({ family: 'random', buyers, types, items });
    return command<WelfareResult>(['welfare', '-', '--pricing', pricing], target, label, text).result;
  };
  const isKnown = (figure: Figure | null): boolean => !!figure?.exact && !figure.bound;
  mustBeExact('the worst case', isKnown(random(10, 5, 10, 'log-log', 5).pricings[0].worstCase));
  mustBeExact('the ceiling', isKnown(random(3, 2, 4, 'robust', 1).ceiling));
  mustBeExact('the ceiling', isKnown(random(4, 2, 5, 'robust', 10).ceiling));
  for (const { name, seconds, proved } of measureCeilings())
    row(
      `ceiling, ${name}: median, worst, proved`,
      `${duration(seconds.median)}, ${duration(seconds.worst)}, ${100 * proved}%`,
    );
}

function scaling(): void {
  const compare = (what: string, [small, large]: Measurement<unknown>[]): void => {
    const ratio = large.seconds / small.seconds;
    row(
      `${what} (the first took ${duration(small.seconds)} and ${small.megabytes.toFixed(0)} MB)`,
      `${ratio.toFixed(1)}×`,
      '10×',
      ratio <= 10,
      large.megabytes,
    );
  };
  const types = (count: number): string =>
    `${generate({ family: 'random', items: 8, buyers: 4, types: 8 })}buyer extra = budget(uniform { 1..${count} }) { *: 4 }`;
  compare(
    '2,000 to 20,000 samples',
    ['2000', '20000'].map(count => measureCommand(['prices', benchPath('spectrum'), '--samples', count])),
  );
  compare(
    '16,384 to 163,840 profiles',
    [4, 40].map(count => measureCommand(['prices', '-', '--method', 'exact'], types(count))),
  );
  compare(
    'check of 3,000 to 30,000 lines',
    [3000, 30_000].map(lines => measureCommand(['check', '-'], longFile(lines))),
  );
}

function revenue(): void {
  const markets = [
    ['1 buyer, 200 types, 4 items', 1, 200, 4],
    ['3 buyers, 8 types, 3 items', 3, 8, 3],
  ] as const;
  for (const [label, buyers, types, items] of markets) {
    const { optimum } = command<WelfareResult>(
      ['revenue', '-'],
      20,
      `revenue, ${label}`,
      generate({ family: 'random', buyers, types, items }),
    ).result;
    mustBeExact('Rev', optimum.exact && !optimum.bound);
  }
  const textbook = 'items a buyer b[1..2] = additive { a: uniform(0, 1) }';
  for (const name of ['welfare', 'revenue']) {
    const { optimum } = command<WelfareResult>([name, '-'], 1, `${name}, 2 buyers, 1 uniform item`, textbook).result;
    mustBeExact('the optimum', optimum.exact && !optimum.bound);
  }
  command(
    ['revenue', '-'],
    Infinity,
    'revenue, 1 additive buyer, 2 uniform items',
    'items a, b buyer x = additive { *: uniform(0, 1) }',
  );
  const additive = 'items g[1..10] buyer b[1..3] = additive { *: uniform(0, 1) }';
  command(['revenue', '-'], 4, 'revenue, 3 additive buyers, 10 uniform items', additive);
  for (const name of ['seminar', 'spectrum', 'marketplace']) command(['revenue', name], Infinity);
}

async function game(): Promise<void> {
  for (const { name, target, seconds, megabytes, result } of measureMarketGames()) {
    const met = seconds <= target && result.points.every(point => point.g !== null);
    row(`the market's game: ${name}`, duration(seconds), `${target} s`, met, megabytes);
  }
  for (const { name, seconds, ratio, disagreement } of await measureGame()) {
    mustAgree(`g on ${name}`, disagreement, 0);
    row(
      `game ladder on HiGHS, and gain over glpk.js: ${name}`,
      `${duration(seconds.highs)}, ${ratio.toFixed(1)}×`,
      '30 s',
      seconds.highs <= 30,
    );
  }
  for (const { name, seconds, gap } of await measureHardGames()) {
    row(
      `hard game, and the gap between its bounds: ${name}`,
      `${duration(seconds)}, ${gap.toExponential(0)}`,
      '30 s',
      seconds <= 30,
    );
  }
}

const PARTS: Record<string, () => void | Promise<void>> = {
  commands,
  ordinary,
  guarantees,
  editor: measureEditor,
  scaling,
  solvers: () => compareSolvers().then(compareAllocations),
  revenue,
  standard: standardSettings,
  families: measureFamilies,
  game,
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (asked.every(name => Object.hasOwn(PARTS, name))) {
  await build();
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}\n`);
  row('Work', 'Measured', 'Target');
  for (const name of asked) await PARTS[name]();
} else {
  console.error(`Choose from ${Object.keys(PARTS).join(', ')}.`);
  process.exitCode = 2;
}
