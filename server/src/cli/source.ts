// Importing this loads the parser.

import { examine, type Examined, type Family, type ReadOptions } from '../api/examine';
import { oversized, readFamily } from './market-file';
import { interruptibly } from './signals';

export async function examineFile(path: string, flags: ReadOptions): Promise<Examined & { family?: Family }> {
  const family = await readFamily(path);
  return family
    ? { ...interruptibly(() => examine(family, flags)), family }
    : { ...oversized(path), market: null, dataFiles: [] };
}
