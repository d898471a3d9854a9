import { dirname, resolve } from 'node:path';
import { LIMITS } from '../../../grammar/src/limits';
import { columnReader } from '../import/column';
import { decodeText } from '../import/decode';
import { InputError } from '../import/input-error';
import { analyze } from '../model/analyze';
import type { Market } from '../model/market';
import type { Problem } from '../model/problem';
import type { Findings } from '../report/check';
import { nameOf, readBytes, STANDARD_INPUT } from './read';
import { CallError } from './status';

export type MarketFile = ReturnType<typeof decodeText> & { bytes: Buffer };

/** Undefined when the file is past the size limit. */
export async function readMarketFile(path: string): Promise<MarketFile | undefined> {
  const bytes = await readBytes(path, LIMITS.bytes);
  try {
    return bytes && { ...decodeText(bytes), bytes };
  } catch (error) {
    throw error instanceof InputError ? new CallError(`Cannot read ${nameOf(path)}. ${error.message}`) : error;
  }
}

export function oversized(path: string): Findings {
  const problem: Problem = {
    code: 'limit',
    severity: 'error',
    message: `The file is larger than the limit of ${LIMITS.bytes / 2 ** 20} MB.`,
    at: { start: 0, end: 0 },
  };
  return { source: { name: nameOf(path), text: '' }, problems: [problem], buyers: [] };
}

/** Data files are looked for beside the market file or, for standard input, in the current folder. */
export async function examine(path: string): Promise<Findings & { market: Market | null; dataFiles: string[] }> {
  const file = await readMarketFile(path);
  if (!file) return { ...oversized(path), market: null, dataFiles: [] };
  const folder = resolve(path === STANDARD_INPUT ? '.' : dirname(path));
  const { problems, buyers, market, dataFiles } = analyze(file.text, { readColumn: columnReader(folder) });
  const source = { name: nameOf(path), text: file.text };
  return { source, problems, buyers, market, dataFiles: dataFiles.map(data => resolve(folder, data)) };
}
