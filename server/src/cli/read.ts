import { createReadStream, fstatSync, readFileSync, statSync } from 'node:fs';
import { LIMITS } from '../../../grammar/src/limits';
import { isPattern } from './patterns';
import { CallError, fileError } from './status';

export const STANDARD_INPUT = '-';
export const TOO_LARGE = `the file is too large: the limit is ${LIMITS.bytes / 2 ** 20} MB`;

/** A path as messages name it. */
export function nameOf(path: string): string {
  return path === STANDARD_INPUT ? '<stdin>' : path;
}

export function requireOneInput(paths: readonly string[]): void {
  if (paths.filter(path => path === STANDARD_INPUT).length > 1)
    throw new CallError('Standard input (-) can be read only once.');
}

async function readStream(stream: AsyncIterable<Buffer>): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > LIMITS.bytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Undefined past the size limit, which is as far as it reads: a pipe or a device may never end. */
export async function readBytes(path: string): Promise<Buffer | undefined> {
  try {
    const stats = path === STANDARD_INPUT ? fstatSync(0) : statSync(path);
    if (stats.isDirectory()) throw new CallError(`Cannot read ${nameOf(path)}: it is a folder.`);
    if (path === STANDARD_INPUT) return await readStream(process.stdin);
    if (!stats.isFile()) return await readStream(createReadStream(path));
    return stats.size > LIMITS.bytes ? undefined : readFileSync(path);
  } catch (error) {
    if (isPattern(path)) throw new CallError(`Cannot read ${path}: this command takes one file, and not a pattern.`);
    throw fileError('read', nameOf(path), error);
  }
}
