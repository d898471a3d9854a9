import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CallError, fileError } from './status';
import { withSignalsHeld } from './terminal';

function statOf(path: string): fs.Stats | undefined {
  return fs.statSync(path, { throwIfNoEntry: false });
}

/** Where a path's symbolic links end, even if nothing is there yet. */
function destinationOf(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return destinationOf(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

export function isSameFile(one: string, other: string): boolean {
  const [first, second] = [statOf(one), statOf(other)];
  return !!first?.isFile() && first.dev === second?.dev && first.ino === second.ino;
}

/** Fails now, so that a long computation is not wasted on a path that cannot take its result. */
export function requireWritable(path: string): void {
  try {
    const stats = statOf(path);
    if (path === '') throw new CallError('The name of the output file is empty.');
    if (stats?.isDirectory() || /[/\\]$/.test(path)) throw new CallError(`Cannot write ${path}: it names a folder.`);
    if (stats) fs.accessSync(path, fs.constants.W_OK);
    if (!stats || stats.isFile()) fs.accessSync(dirname(destinationOf(path)), fs.constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** False when the draft cannot be given the old file's owner, and so cannot stand in for it. */
function inherit(draft: string, old: fs.Stats): boolean {
  try {
    const { uid, gid } = fs.statSync(draft);
    if (uid !== old.uid || gid !== old.gid) fs.chownSync(draft, old.uid, old.gid);
    fs.chmodSync(draft, old.mode);
    return true;
  } catch {
    return false;
  }
}

/** Keeps the file itself, for its other names and its owner. If the write fails, the old bytes go back. */
function overwrite(path: string, bytes: Uint8Array): void {
  const old = fs.readFileSync(path);
  const put = (content: Uint8Array): void => {
    fs.writeFileSync(path, content, { flag: 'r+', flush: true });
    fs.truncateSync(path, content.length);
  };
  try {
    put(bytes);
  } catch (error) {
    put(old);
    throw error;
  }
}

function replace(path: string, bytes: Uint8Array): void {
  const old = statOf(path);
  const destination = destinationOf(path);
  const draft = join(dirname(destination), `.pricelens-${randomBytes(6).toString('hex')}.tmp`);
  try {
    fs.writeFileSync(draft, bytes, { flag: 'wx', mode: old ? 0o600 : 0o666, flush: true });
    if (!old || (old.nlink === 1 && inherit(draft, old))) fs.renameSync(draft, destination);
    else overwrite(destination, bytes);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Afterwards the file holds all of the new bytes or all of the old, with its permissions and links as they were. */
export async function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  requireWritable(path);
  try {
    // Opening a named pipe waits for a reader, and that wait must stay open to Ctrl-C.
    if (statOf(path)?.isFile() === false) fs.writeFileSync(path, bytes);
    else await withSignalsHeld(() => replace(path, bytes));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw fileError('write', path, error);
  }
}
