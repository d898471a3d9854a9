import { Runner } from '../jobs/runner';
import type { Market } from '../model/market';
import { checkRecord } from '../report/check';
import type { Perform } from '../report/gather';
import { diagnosticsText } from '../report/text/diagnostics';
import { type Flags, overridesOf } from './flags';
import { STATUS, type Status } from './status';
import { printJson, remark, styleOf, withProgress } from './terminal';

export interface Session {
  market: Market;
  dataFiles: string[];
  perform: Perform;
}

/** Reads and checks a file, and hands its market to `work` unless it has errors. */
export async function withMarket(
  path: string,
  flags: Flags,
  work: (session: Session) => Promise<void>,
): Promise<Status> {
  const runner = new Runner();
  try {
    // The engine loads on its thread while the parser loads on this one.
    runner.warm();
    const findings = await (await import('./source')).examine(path, overridesOf(flags));
    const { market, dataFiles, source, problems } = findings;
    if (!market && flags.json) printJson(checkRecord([findings]));
    else remark(diagnosticsText(source, problems, styleOf(process.stderr)));
    if (!market) return STATUS.faulty;

    const perform: Perform = (job, onPartial) => withProgress(onProgress => runner.run(job, { onProgress, onPartial }));
    await work({ market, dataFiles, perform });
    return STATUS.done;
  } finally {
    await runner.close();
  }
}
