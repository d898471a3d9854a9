import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

/** Differs whenever the file has been written, replaced, created or removed. */
export function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'missing';
  }
}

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
export function isConfined(path: string, folders: string[]): boolean {
  return (
    folders.some(folder => isWithin(folder, path)) && folders.some(folder => isWithin(truePath(folder), truePath(path)))
  );
}
