import { Engine, type Family, type SweepOptions } from '../api/engine';
import type { SweepResult } from '../api/records';
import type { Problem } from '../language/problem';
import type { Market } from '../market/market';
import { counted } from '../numerics/counted';
import { diagnosticsText } from '../present/text/diagnostics';
import { reportErrors } from './faulty-file';
import type { Flags } from './flags';
import { STATUS, type Status } from './status';
import { remark, styleOf, withProgress } from './terminal';

export interface Session {
  market: Market;
  family: Family;
  hasParameters?: boolean;
  dataFiles: string[];
  run: Engine['run'];
  sweep(options: SweepOptions): Promise<SweepResult>;
}

const MOST_OF_A_KIND = 3;

/** An imported market can have a warning for every buyer, and they would bury the result. */
function firstOfEachKind(problems: readonly Problem[]): Problem[] {
  const counts = new Map<string, number>();
  return problems.filter(({ code }) => {
    const before = counts.get(code) ?? 0;
    counts.set(code, before + 1);
    return before < MOST_OF_A_KIND;
  });
}

/** Reads and checks a file, and hands its market to `work` unless it has errors. */
export async function withMarket(path: string, flags: Flags, use: (opened: Session) => Promise<void>): Promise<Status> {
  const engine = new Engine();
  try {
    // The engine loads on its thread while the parser loads on this one.
    engine.warm();
    const findings = await (await import('./source')).examineFile(path, flags);
    const { market, family, hasParameters, dataFiles, source, problems } = findings;
    if (!market || !family) return reportErrors(findings, flags);
    const shown = firstOfEachKind(problems);
    remark(diagnosticsText(source, shown, styleOf(process.stderr)));
    const unshown = problems.length - shown.length;
    if (unshown > 0) remark(`... and ${counted(unshown, 'more warning')}, which pricelens check lists.\n`);

    const run: Engine['run'] = (command, of, options, watcher) =>
      withProgress(onProgress => engine.run(command, of, options, { ...watcher, onProgress }));
    const sweep: Session['sweep'] = options =>
      withProgress(onProgress => engine.sweep(family, options, { onProgress }));
    await use({ market, family, hasParameters, dataFiles, run, sweep });
    return STATUS.done;
  } finally {
    await engine.close();
  }
}
