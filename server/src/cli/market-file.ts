import { dirname, resolve } from 'node:path';
import type { Family } from '../api/engine';
import type { Findings } from '../api/findings';
import { type Decoded, decodeText } from '../import/decode';
import { InputError } from '../import/input-error';
import type { Problem } from '../language/problem';
import { nameOf, readBytes, STANDARD_INPUT, TOO_LARGE } from './read';
import { CallError } from './status';

/** Undefined when the file is past the size limit. */
export async function readMarketFile(path: string): Promise<Decoded | undefined> {
  const bytes = await readBytes(path);
  try {
    return bytes && decodeText(bytes);
  } catch (error) {
    throw error instanceof InputError ? new CallError(`Cannot read ${nameOf(path)}: ${error.message}.`) : error;
  }
}

export function oversized(path: string): Findings {
  const problem: Problem = { code: 'limit', severity: 'error', message: TOO_LARGE, at: { start: 0, end: 0 } };
  return { source: { name: nameOf(path), text: '' }, problems: [problem], buyers: [] };
}

/** Data files are looked for beside the market file or, for standard input, in the current folder. */
export async function readFamily(path: string): Promise<Family | undefined> {
  const file = await readMarketFile(path);
  const directory = resolve(path === STANDARD_INPUT ? '.' : dirname(path));
  return file && { name: nameOf(path), text: file.text, access: { directory } };
}
