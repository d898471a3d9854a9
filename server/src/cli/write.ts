import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, parse, resolve } from 'node:path';
import { createFile, DamagedFile, probeFile, replaceFile } from './replace';
import { withSignalsHeld } from './signals';
import { CallError, fileError } from './status';

function statOf(path: string): fs.Stats | undefined {
  return fs.statSync(path, { throwIfNoEntry: false });
}

/** Where a path's symbolic links end, even if nothing is there yet. */
function destinationOf(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return destinationOf(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

export function isSameFile(one: string, other: string): boolean {
  // File numbers on Windows have 64 bits, and as doubles two of them can be equal.
  const [first, second] = [one, other].map(path => fs.statSync(path, { bigint: true, throwIfNoEntry: false }));
  return !!first?.isFile() && first.dev === second?.dev && first.ino === second.ino;
}

/** Fails now, so that a long computation is not wasted on a path that cannot take its result. */
export function requireWritable(path: string): void {
  try {
    const stats = statOf(path);
    if (path === '') throw new CallError('The name of the output file is empty.');
    if (stats?.isDirectory() || /[/\\]$/.test(path)) throw new CallError(`Cannot write ${path}: it names a folder.`);
    // Opening a named pipe and closing it again would end its reader's input.
    if (stats?.isFile() === false) fs.accessSync(path, fs.constants.W_OK);
    else probeFile(destinationOf(path));
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Writes `report.html` as `report.saved-1.html`, beside it or else in the temporary folder. */
function saveElsewhere(path: string, bytes: Uint8Array): string | undefined {
  const { dir, name, ext } = parse(path);
  for (const folder of [dir, tmpdir()]) {
    for (let number = 1; ; number++) {
      try {
        // The file that it stands in for may be private.
        return createFile(join(folder, `${name}.saved-${number}${ext}`), bytes, 0o600);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') break;
      }
    }
  }
  return undefined;
}

async function write(path: string, bytes: Uint8Array, rescue?: () => string | undefined): Promise<void> {
  try {
    // Opening a named pipe waits for a reader, and that wait must stay open to Ctrl-C.
    if (statOf(path)?.isFile() === false) fs.writeFileSync(path, bytes);
    else await withSignalsHeld(() => replaceFile(destinationOf(path), bytes));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return;
    const isDamaged = error instanceof DamagedFile;
    const { message } = fileError('write', path, isDamaged ? error.cause : error);
    if (isDamaged)
      throw new CallError(`${message} The file may be damaged. All of its new content is in ${error.draft}.`);
    const saved = rescue?.();
    throw new CallError(saved ? `${message} The result is in ${saved} instead.` : message);
  }
}

/** Afterwards the file holds all of the new bytes or all of the old, with its permissions and links as they were. */
export function rewrite(path: string, bytes: Uint8Array): Promise<void> {
  return write(path, bytes);
}

/** As `rewrite`, for a result that took work: if the file cannot take it, the error says where it is instead. */
export function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  return write(path, bytes, () => saveElsewhere(path, bytes));
}
