import iconv from 'iconv-lite';
import { importFiles, type ImportOptions } from '../../import';
import { InputError } from '../../import/input-error';
import { escapeTerminal } from '../../present/escape';
import { expandPattern } from '../patterns';
import { nameOf, readBytes, requireOneInput, TOO_LARGE } from '../read';
import { interruptibly } from '../signals';
import { CallError, STATUS, type Status } from '../status';
import { print, printJson, remark } from '../terminal';

type ImportFlags = ImportOptions & { json?: boolean };

export async function printImport(paths: string[], { json, ...options }: ImportFlags): Promise<Status> {
  requireOneInput(paths);
  if (options.encoding !== undefined && !iconv.encodingExists(options.encoding)) {
    throw new CallError(
      `There is no encoding called '${options.encoding}'. Try a name such as windows-1252 or shift_jis.`,
    );
  }
  const files: { name: string; bytes: Buffer }[] = [];
  for (const path of paths.flatMap(expandPattern)) {
    const bytes = await readBytes(path);
    if (!bytes) throw new InputError(`${nameOf(path)}: ${TOO_LARGE}`);
    files.push({ name: nameOf(path), bytes });
  }
  const { text, notes } = interruptibly(() => importFiles(files, options));
  for (const note of notes) remark(`note: ${escapeTerminal(note)}`);
  if (json) printJson({ schema: 1, text, notes });
  else print(text);
  return STATUS.done;
}
