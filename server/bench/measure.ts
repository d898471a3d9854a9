import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../dist/cli.cjs', import.meta.url));
const PEAK_MEMORY = fileURLToPath(new URL('peak-memory.cjs', import.meta.url));
const RUNS = 3;

export interface Measurement<Result> {
  seconds: number;
  megabytes: number;
  result: Result;
}

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

/** The median wall time of the whole command, and the highest memory of its processes together, over a few runs. */
export function measureCommand<Result>(words: string[], input?: string, count = RUNS): Measurement<Result> {
  const runs = Array.from({ length: count }, () => {
    const started = performance.now();
    const { status, output } = spawnSync(process.execPath, ['--require', PEAK_MEMORY, CLI, ...words, '--json'], {
      input,
      encoding: 'utf8',
      stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
      maxBuffer: 1e9,
    });
    const seconds = (performance.now() - started) / 1000;
    if (status !== 0) throw new Error(`pricelens ${words.join(' ')} failed: ${output[2]}`);
    return { seconds, megabytes: Number(output[3]) / 1024, result: JSON.parse(output[1] as string) as Result };
  });
  return {
    seconds: percentile(
      runs.map(run => run.seconds),
      0.5,
    ),
    megabytes: Math.max(...runs.map(run => run.megabytes)),
    result: runs[0].result,
  };
}

export function timed<Result>(work: () => Result): { seconds: number; result: Result } {
  const started = performance.now();
  const result = work();
  return { seconds: (performance.now() - started) / 1000, result };
}

export function duration(seconds: number): string {
  return seconds < 0.1 ? `${(1000 * seconds).toPrecision(2)} ms` : `${Number(seconds.toPrecision(3))} s`;
}

/** One line of the table. A missed target is marked, but is no failure: machines differ. */
export function row(work: string, figure: string, target = '', met = true, megabytes?: number): void {
  const memory = megabytes === undefined || Number.isNaN(megabytes) ? '' : `${megabytes.toFixed(0)} MB`;
  const verdict = met && (megabytes || 0) <= 1024 ? '' : 'MISSED';
  console.log(
    `${work.padEnd(62)} ${figure.padStart(16)} ${target.padStart(8)} ${memory.padStart(8)}  ${verdict}`.trimEnd(),
  );
}

/** A disagreement between methods is a failure. */
export function mustAgree(what: string, a: number, b: number): void {
  if (!(Math.abs(a - b) <= 1e-6 * Math.max(1, Math.abs(a)))) throw new Error(`${what}: ${a} against ${b}`);
}
