// Importing this loads the parser.

import { examine, type Examined, type ReadOptions } from '../api/examine';
import { oversized, readFamily } from './market-file';

export async function examineFile(path: string, flags: ReadOptions): Promise<Examined> {
  const family = await readFamily(path);
  return family ? examine(family, flags) : { ...oversized(path), market: null, dataFiles: [] };
}
