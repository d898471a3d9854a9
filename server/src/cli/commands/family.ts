import { basename } from 'node:path';
import { Engine, type Family, FaultyFamily, type HardestOptions, type SweepOptions } from '../../api/engine';
import { escapeTerminal } from '../../present/escape';
import { placeText } from '../../present/sweep';
import { toCsv } from '../../present/tables/export';
import { sweepTable } from '../../present/tables/sweep';
import { hardestText, sweepFaults, sweepNotes, sweepText, sweepWarnings } from '../../present/text/sweep';
import { reportErrors } from '../faulty-file';
import type { Flags } from '../flags';
import { nameOf } from '../read';
import { CallError, STATUS, type Status } from '../status';
import { print, printJson, remark, styleOf, withProgress } from '../terminal';
import { isSameFile, requireWritable, writeWhole } from '../write';

/** The file is checked at each point, and not first, since its own values may be the only ones with an error. */
async function withFamily(
  path: string,
  flags: Flags,
  use: (engine: Engine, family: Family) => Promise<void>,
): Promise<Status> {
  const engine = new Engine();
  let family: Family | undefined;
  try {
    // The engine loads in its process while the decoders load here.
    engine.warm();
    const { oversized, readFamily } = await import('../market-file');
    family = await readFamily(path);
    if (!family) return reportErrors(oversized(path), flags);
    await use(engine, family);
    return STATUS.done;
  } catch (error) {
    if (!family || !(error instanceof FaultyFamily)) throw error;
    return reportErrors({ source: family, problems: error.problems, buyers: [] }, flags);
  } finally {
    await engine.close();
  }
}

function requireChartFile(output: string, input: string): void {
  if (!/\.(svg|tex)$/i.test(output))
    throw new CallError(
      `-o writes a chart, so ${output} must end in .svg, or in .tex for pgfplots. For a table, use --csv > FILE.`,
    );
  requireWritable(output);
  if (isSameFile(output, input)) throw new CallError(`${output} is the market file. Give -o another name.`);
}

export function sweep(path: string, flags: Flags & SweepOptions & { csv?: boolean; output?: string }): Promise<Status> {
  const { output, csv, json } = flags;
  const style = styleOf(process.stdout, flags.digits);
  if ([csv, json, output === '-'].filter(Boolean).length > 1)
    throw new CallError('Standard output can hold only one of --csv, --json and -o -.');
  if (output !== undefined && output !== '-') requireChartFile(output, path);

  return withFamily(path, flags, async (engine, family) => {
    const checker = await import('../../api/examine');
    const result = await withProgress(onProgress => engine.sweep(family, flags, { onProgress, checker }));
    const warn = (label: string, lines: string[]): void =>
      lines.forEach(line => remark(`${label}: ${escapeTerminal(line)}`));
    warn('warning', sweepWarnings(result));
    if (output === undefined && !csv && !json) return print(sweepText(result, style));
    warn('warning', sweepFaults(result));
    if (!json) warn('note', sweepNotes(result));
    if (output !== undefined) {
      const { sweepPgfplots, sweepSvg } = await import('../../present/page/sweep-files');
      const title = basename(nameOf(path)) + (flags.set ? `, with ${placeText(flags.set)}` : '');
      const { digits } = style;
      const chart = /\.tex$/i.test(output) ? sweepPgfplots(result, digits) : sweepSvg(result, { title, digits });
      if (output === '-') return print(chart);
      await writeWhole(output, Buffer.from(chart));
      if (process.stderr.isTTY) remark(`Wrote ${escapeTerminal(output)}`);
    }
    if (json) printJson(result);
    if (csv) print(toCsv(sweepTable(result, style.digits)));
  });
}

export function hardest(path: string, flags: Flags & HardestOptions): Promise<Status> {
  return withFamily(path, flags, async (engine, family) => {
    const result = await withProgress(onProgress => engine.hardest(family, flags, { onProgress }));
    if (flags.json) printJson(result);
    else print(hardestText(result, styleOf(process.stdout, flags.digits)));
  });
}
