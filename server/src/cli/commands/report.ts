import { basename } from 'node:path';
import { overridesOf } from '../../market/options';
import { escapeTerminal } from '../../present/escape';
import { gatherReport } from '../../present/gather';
import type { Flags } from '../flags';
import { nameOf } from '../read';
import { withMarket } from '../session';
import { CallError, type Status } from '../status';
import { print, printJson, remark } from '../terminal';
import { isSameFile, requireWritable, writeWhole } from '../write';

export function report(path: string, flags: Flags & { output: string }): Promise<Status> {
  const { output, digits, json } = flags;
  const toFile = output !== '-';
  if (!toFile && json) throw new CallError('Standard output cannot hold both the page and JSON. Give -o a file.');
  if (toFile) requireWritable(output);

  return withMarket(path, flags, async ({ market, dataFiles, run }) => {
    if (toFile && (/\.auction$/i.test(output) || [path, ...dataFiles].some(input => isSameFile(output, input))))
      throw new CallError(`${output} is a market file or its data. Give -o another name, such as report.html.`);

    const data = await gatherReport(market, overridesOf(flags), run);
    const page = (await import('../../present/page')).renderReport(data, { title: basename(nameOf(path)), digits });
    for (const note of data.notes) remark(`warning: ${escapeTerminal(note)}`);
    if (!toFile) return print(page);
    await writeWhole(output, Buffer.from(page));
    const { welfare = null, revenue = null, marketGame = null } = data;
    if (json) printJson({ schema: 1, ...data, welfare, revenue, marketGame });
    else if (process.stderr.isTTY) remark(`Wrote ${escapeTerminal(output)}`);
  });
}
