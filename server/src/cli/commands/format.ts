import { format, parse } from '../../../../grammar/src';
import { encodeText } from '../../import/decode';
import { checkRecord, type Findings } from '../../api/findings';
import { escapeTerminal } from '../../present/escape';
import { diagnosticsText } from '../../present/text/diagnostics';
import { forEachFile } from '../each';
import { nameOf, STANDARD_INPUT } from '../read';
import { oversized, readMarketFile } from '../market-file';
import { interruptibly } from '../signals';
import { CallError, STATUS, type Status } from '../status';
import { print, printJson, remark, styleOf } from '../terminal';
import { rewrite } from '../write';

interface FormatFlags {
  check?: boolean;
  json?: boolean;
}

/** The formatted file in its own encoding, or the faults that keep it from being formatted. */
async function formatted(path: string): Promise<{ bytes: Uint8Array; changed: boolean } | Findings> {
  const file = await readMarketFile(path);
  if (!file) return oversized(path);
  const text = interruptibly(() => format(file.text));
  if (text === undefined) {
    const problems = parse(file.text).errors.map(fault => ({ ...fault, severity: 'error' as const }));
    if (problems.length === 0) throw new Error(`${nameOf(path)} could not be formatted, and is left as it was`);
    return { source: { name: nameOf(path), text: file.text }, problems, buyers: [] };
  }
  const bytes = encodeText(text, file);
  return { bytes, changed: text !== file.text };
}

export async function formatFiles(paths: string[], { check, json }: FormatFlags): Promise<Status> {
  const filters = paths.includes(STANDARD_INPUT) && !check;
  if (filters && json)
    throw new CallError('Standard output cannot hold both the formatted text and JSON. Drop --json.');
  const changed: string[] = [];
  const faulty: Findings[] = [];

  const status = await forEachFile(paths, async path => {
    const outcome = await formatted(path);
    if ('problems' in outcome) {
      faulty.push(outcome);
      if (!json) remark(diagnosticsText(outcome.source, outcome.problems, styleOf(process.stderr)));
      return STATUS.faulty;
    }
    if (path === STANDARD_INPUT && !check) process.stdout.write(outcome.bytes);
    else if (outcome.changed) {
      if (!check) await rewrite(path, outcome.bytes);
      changed.push(nameOf(path));
      if (!json && !filters) print(escapeTerminal(nameOf(path)));
    }
    return check && outcome.changed ? STATUS.faulty : STATUS.done;
  });
  if (json) printJson({ ...checkRecord(faulty), ok: status === STATUS.done, changed });
  return status;
}
