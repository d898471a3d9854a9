import { basename } from 'node:path';
import type { SweepResult } from '../../api/records';
import { type Overrides, overridesOf } from '../../market/options';
import { SWEPT_PRICING } from '../../present/data';
import { escapeTerminal } from '../../present/escape';
import { gatherReport } from '../../present/gather';
import type { Flags } from '../flags';
import { nameOf } from '../read';
import { withMarket } from '../session';
import { CallError, type Status } from '../status';
import { print, printJson, remark } from '../terminal';
import { isSameFile, requireWritable, writeWhole } from '../write';

export function report(path: string, flags: Flags & { output: string; set?: Record<string, string> }): Promise<Status> {
  const { output, digits, json, set } = flags;
  const toFile = output !== '-';
  if (!toFile && json) throw new CallError('Standard output cannot hold both the page and JSON. Give -o a file.');
  if (toFile) requireWritable(output);

  return withMarket(path, flags, async ({ market, family, hasParameters, dataFiles, run, sweep }) => {
    if (toFile && (/\.auction$/i.test(output) || [path, ...dataFiles].some(input => isSameFile(output, input))))
      throw new CallError(`${output} is a market file or its data. Give -o another name, such as report.html.`);

    // Planning checks the file again, which is slow for a large one.
    const { cheap, ...about } = hasParameters
      ? (await import('../../present/report-sweep')).planSweep(family, flags)
      : {};
    const swept = (overrides: Overrides): Promise<SweepResult> => sweep({ ...overrides, set, pricing: SWEPT_PRICING });
    const data = await gatherReport(market, overridesOf(flags), run, cheap ? swept : undefined);
    const page = (await import('../../present/page')).renderReport(
      { ...data, ...about, set },
      { title: basename(nameOf(path)), digits },
    );
    for (const note of data.notes) remark(`warning: ${escapeTerminal(note)}`);
    if (!toFile) return print(page);
    await writeWhole(output, Buffer.from(page));
    const { items, buyers, games, notes, sweeps, welfare = null, revenue = null, marketGame = null } = data;
    if (json)
      printJson({ schema: 1, welfare, revenue, games, marketGame, notes, items, buyers, sweep: sweeps?.[0], set });
    else if (process.stderr.isTTY) remark(`Wrote ${escapeTerminal(output)}`);
  });
}
