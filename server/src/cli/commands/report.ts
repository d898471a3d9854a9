import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { Engine, type Family, type SweepOptions } from '../../api/engine';
import type { SweepResult } from '../../api/records';
import { type Overrides, overridesOf } from '../../market/options';
import { SWEPT_PRICING } from '../../present/data';
import { escapeTerminal } from '../../present/escape';
import { gatherReport } from '../../present/gather';
import type { Flags } from '../flags';
import { readFamily } from '../market-file';
import { nameOf, STANDARD_INPUT } from '../read';
import { withMarket } from '../session';
import { CallError, type Status } from '../status';
import { print, printJson, remark, withProgress } from '../terminal';
import { isSameFile, requireWritable, writeWhole } from '../write';

async function sweepOnce(family: Family, options: SweepOptions): Promise<SweepResult> {
  const engine = new Engine();
  return withProgress(onProgress => engine.sweep(family, options, { onProgress })).finally(() => engine.close());
}

export function report(path: string, flags: Flags & { output: string; set?: Record<string, string> }): Promise<Status> {
  const { output, digits, json, set } = flags;
  const toFile = output !== '-';
  if (!toFile && json) throw new CallError('Standard output cannot hold both the page and JSON. Give -o a file.');
  if (toFile) requireWritable(output);

  return withMarket(path, flags, async ({ market, dataFiles, run }) => {
    if (toFile && (/\.auction$/i.test(output) || [path, ...dataFiles].some(input => isSameFile(output, input))))
      throw new CallError(`${output} is a market file or its data. Give -o another name, such as report.html.`);

    // A pipe cannot be read a second time.
    const family = path !== STANDARD_INPUT && statSync(path).isFile() ? await readFamily(path) : undefined;
    const { cheap, ...about } = family ? (await import('../../present/report-sweep')).planSweep(family, flags) : {};
    const sweep =
      family && cheap
        ? (overrides: Overrides): Promise<SweepResult> =>
            sweepOnce(family, { ...overrides, set, pricing: SWEPT_PRICING })
        : undefined;
    const data = await gatherReport(market, overridesOf(flags), run, sweep);
    const page = (await import('../../present/page')).renderReport(
      { ...data, ...about, set },
      { title: basename(nameOf(path)), digits },
    );
    for (const note of data.notes) remark(`warning: ${escapeTerminal(note)}`);
    if (!toFile) return print(page);
    await writeWhole(output, Buffer.from(page));
    const { sweeps, ...parts } = data;
    const { welfare = null, revenue = null, marketGame = null } = data;
    if (json) printJson({ schema: 1, ...parts, welfare, revenue, marketGame, sweep: sweeps?.[0], set });
    else if (process.stderr.isTTY) remark(`Wrote ${escapeTerminal(output)}`);
  });
}
