// Gives a regular file new content, without risk to the old.

import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** The write failed part of the way, and the old bytes could not be put back. */
export class DamagedFile extends Error {
  constructor(
    /** It holds all of the new content. */
    readonly draft: string,
    cause: unknown,
  ) {
    super('the file may be damaged', { cause });
  }
}

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

const PAUSES_MS = [20, 50, 100, 200, 300, 400];

/** On Windows, virus scanners and indexers hold a file for a moment. A rename then fails with EPERM. */
function withRetries<T>(action: () => T): T {
  const passing = process.platform === 'win32' ? ['EBUSY', 'EPERM'] : ['EBUSY'];
  for (const pause of PAUSES_MS) {
    try {
      return action();
    } catch (error) {
      if (!passing.includes(codeOf(error))) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  return action();
}

function using<T>(file: number, use: (file: number) => T): T {
  try {
    return use(file);
  } finally {
    fs.closeSync(file);
  }
}

const openToWrite = (path: string): number => withRetries(() => fs.openSync(path, fs.constants.O_WRONLY));

/** A file of ours that stays behind is no reason to fail, nor to hide the real failure. */
function discard(path: string): void {
  try {
    withRetries(() => fs.unlinkSync(path));
  } catch {
    return;
  }
}

/** Makes a whole file or none, and never touches one that is there. */
export function createFile(path: string, bytes: Uint8Array, mode: number): string {
  const file = fs.openSync(path, 'wx', mode);
  try {
    using(file, () => put(file, bytes, 0));
  } catch (error) {
    discard(path);
    throw error;
  }
  return path;
}

function put(file: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;)
    done += fs.writeSync(file, bytes, done, bytes.length - done, position + done);
  fs.fsyncSync(file);
}

function writeDraft(folder: string, bytes: Uint8Array, mode: number): string {
  return createFile(join(folder, `.pricelens-${randomBytes(6).toString('hex')}.tmp`), bytes, mode);
}

/** A file can be writable in a folder that is not. */
function writePrivateDraft(folder: string, bytes: Uint8Array): string {
  try {
    return writeDraft(folder, bytes, 0o600);
  } catch (error) {
    if (!['EACCES', 'EPERM', 'EROFS'].includes(codeOf(error))) throw error;
    return writeDraft(tmpdir(), bytes, 0o600);
  }
}

/** Undefined for a file that may be written but not read. */
function readStart(path: string, length: number): Uint8Array | undefined {
  const bytes = Buffer.alloc(length);
  try {
    return using(fs.openSync(path, 'r'), file => fs.readSync(file, bytes, 0, length, 0)) === length ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** Whether the file is as it was before. */
function restore(file: number, path: string, start: Uint8Array | undefined, size: number): boolean {
  try {
    if (fs.fstatSync(file).size !== size) fs.ftruncateSync(file, size);
    if (!start) return false;
    // A locked file refuses the first write, and would refuse this one too.
    const now = readStart(path, start.length);
    if (!now || Buffer.compare(now, start) !== 0) put(file, start, 0);
    return true;
  } catch {
    return false;
  }
}

/**
 * Writes into the file itself. A new file renamed over it would lose its access list and extended attributes, which
 * Node can neither see nor copy, and Windows refuses that rename while any program has the file open. The draft is for
 * a crash or a power cut in mid-write.
 */
function overwrite(file: number, path: string, bytes: Uint8Array): void {
  const { size, mode } = fs.fstatSync(file);
  const overlap = Math.min(size, bytes.length);
  const start = readStart(path, overlap);
  const draft = writePrivateDraft(dirname(path), bytes);
  try {
    // Growing comes first and shrinking last, so that a full disk is met before any old byte is lost.
    if (bytes.length > size) put(file, bytes.subarray(size), size);
    put(file, bytes.subarray(0, overlap), 0);
    if (bytes.length < size) fs.ftruncateSync(file, bytes.length);
  } catch (error) {
    if (!restore(file, path, start, size)) throw new DamagedFile(draft, error);
    discard(draft);
    throw error;
  }
  try {
    fs.fsyncSync(file);
    // Writing clears the set-user and set-group bits, which only the owner may put back.
    if (fs.fstatSync(file).mode !== mode) fs.fchmodSync(file, mode);
  } catch (error) {
    if (codeOf(error) !== 'EPERM') throw new DamagedFile(draft, error);
  }
  discard(draft);
}

/** Does what `replaceFile` will do first. Asking with `access` would miss locks and access lists on Windows. */
export function probeFile(path: string): void {
  if (fs.existsSync(path)) return fs.closeSync(openToWrite(path));
  fs.closeSync(fs.openSync(path, 'wx'));
  discard(path);
}

/** Afterwards the file holds all of the new bytes or all of the old, unless this throws `DamagedFile`. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  if (fs.existsSync(path)) return using(openToWrite(path), file => overwrite(file, path, bytes));
  const draft = writeDraft(dirname(path), bytes, 0o666);
  try {
    withRetries(() => fs.renameSync(draft, path));
  } catch (error) {
    discard(draft);
    throw error;
  }
}
