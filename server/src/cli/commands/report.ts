import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { SweepResult } from '../../api/records';
import { type Overrides, overridesOf, resolveOptions } from '../../market/options';
import { SWEPT_PRICING } from '../../present/data';
import { escapeTerminal } from '../../present/escape';
import { gatherReport } from '../../present/gather';
import type { Flags } from '../flags';
import { nameOf } from '../read';
import { withMarket } from '../session';
import { CallError, fileError, type Status } from '../status';
import { print, printJson, remark } from '../terminal';
import { isSameFile, requireWritable, writeWhole } from '../write';

/** Fails now, so that a long computation is not wasted on a folder that cannot take its charts. */
function requireFolder(folder: string): void {
  if (folder === '') throw new CallError('The name of the folder for the charts is empty.');
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw fileError('write', folder, error);
    throw new CallError(`Cannot write charts in ${folder}: it is a file. Give --charts a folder.`);
  }
  requireWritable(join(folder, 'chart.svg'));
}

type ReportFlags = Flags & { output: string; charts?: string; set?: Record<string, string> };

export function report(path: string, flags: ReportFlags): Promise<Status> {
  const { output, charts: folder, digits, json, set } = flags;
  const toFile = output !== '-';
  if (!toFile && json) throw new CallError('Standard output cannot hold both the page and JSON. Give -o a file.');
  if (toFile) requireWritable(output);

  return withMarket(path, flags, async ({ market, family, hasParameters, dataFiles, run, sweep }) => {
    if (toFile && (/\.auction$/i.test(output) || [path, ...dataFiles].some(input => isSameFile(output, input))))
      throw new CallError(`${output} is a market file or its data. Give -o another name, such as report.html.`);
    if (folder !== undefined) requireFolder(folder);

    // Planning checks the file again, which is slow for a large one.
    const { cheap, ...about } = hasParameters
      ? (await import('../../present/report-sweep')).planSweep(family, flags)
      : {};
    const swept = (overrides: Overrides): Promise<SweepResult> => sweep({ ...overrides, set, pricing: SWEPT_PRICING });
    const data = await gatherReport(market, overridesOf(flags), run, cheap ? swept : undefined);
    const source = { text: family.text, options: resolveOptions(market, flags) };
    const { page, charts } = (await import('../../present/page')).renderWithCharts(
      { ...data, ...about, set, source },
      { title: basename(nameOf(path)), digits },
    );
    for (const note of data.notes) remark(`warning: ${escapeTerminal(note)}`);
    if (folder !== undefined)
      for (const [name, text] of charts) await writeWhole(join(folder, name), Buffer.from(text));
    if (!toFile) return print(page);
    await writeWhole(output, Buffer.from(page));
    const { items, buyers, games, notes, sweeps, welfare = null, revenue = null, marketGame = null } = data;
    if (json)
      printJson({ schema: 1, welfare, revenue, games, marketGame, notes, items, buyers, sweep: sweeps?.[0], set });
    else if (process.stderr.isTTY)
      remark(escapeTerminal(`Wrote ${output}${folder === undefined ? '' : `, and its charts in ${folder}`}`));
  });
}
