import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { columnReader } from '../import/column';
import type { ColumnReader } from '../language/analyze';

/** Where a market's data files are looked for. */
export interface DataAccess {
  /** Missing for an unsaved file outside any workspace. */
  directory?: string;
  /** In Restricted Mode, the only folders that are read. */
  confinedTo?: string[];
}

const UNSAVED = 'This file has no folder yet in which to look for data. Save it, or give the full path.';

/** Follows links as far as the path exists. */
function truePath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(truePath(dirname(path)), basename(path));
  }
}

function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== '..' && !isAbsolute(route);
}

/** The path as written is judged first, so that a network share outside the folders is never even looked at. */
function isConfined(path: string, folders: string[]): boolean {
  return (
    folders.some(folder => isWithin(folder, path)) && folders.some(folder => isWithin(truePath(folder), truePath(path)))
  );
}

/** `beforeRead` hears the absolute path of each file that may be read. */
export function dataReader({ directory, confinedTo }: DataAccess, beforeRead?: (path: string) => void): ColumnReader {
  const read = columnReader(directory ?? '', path => {
    if (confinedTo && !isConfined(path, confinedTo)) return false;
    beforeRead?.(path);
    return true;
  });
  return (path, column) => (directory === undefined && !isAbsolute(path) ? { error: UNSAVED } : read(path, column));
}
