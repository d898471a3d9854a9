import { LIMITS } from '../../../../grammar/src/limits';
import { importFiles } from '../../import';
import { InputError } from '../../import/input-error';
import { escapeTerminal } from '../../report/escape';
import { nameOf, readBytes, requireOneInput } from '../read';
import { STATUS, type Status } from '../status';
import { print, printJson, remark } from '../terminal';

type ImportFlags = NonNullable<Parameters<typeof importFiles>[1]> & { json?: boolean };

export async function printImport(paths: string[], { json, ...options }: ImportFlags): Promise<Status> {
  requireOneInput(paths);
  const files = [];
  for (const path of paths) {
    const bytes = await readBytes(path, LIMITS.bytes);
    if (!bytes) throw new InputError(`${nameOf(path)}: The file is larger than the limit of ${LIMITS.bytes / 2 ** 20} MB.`);
    files.push({ name: nameOf(path), bytes });
  }
  const { text, notes } = importFiles(files, options);
  for (const note of notes) remark(`note: ${escapeTerminal(note)}`);
  if (json) printJson({ schema: 1, text, notes });
  else print(text);
  return STATUS.done;
}
