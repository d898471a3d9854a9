// cmd and PowerShell hand `*.auction` to a program as it was typed.

import { type Dirent, lstatSync, readdirSync, statSync } from 'node:fs';
import { parse, sep } from 'node:path';
import { CallError } from './status';

const IS_WINDOWS = process.platform === 'win32';
const SEPARATORS = IS_WINDOWS ? /[\\/]+/ : /\/+/;

/** Brackets and braces stand for themselves, as they do in cmd: they are common in the names of folders. */
const WILDCARD = /[*?]/;

/** As in a shell, what cannot be read matches nothing. */
function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

function entriesOf(folder: string): Dirent[] {
  return attempt(() => readdirSync(folder || '.', { withFileTypes: true })) ?? [];
}

/** A hidden name is matched only by a part that starts with a dot. */
function matcherOf(part: string): RegExp {
  const source = part
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  return new RegExp(`^${part.startsWith('.') ? '' : '(?!\\.)'}${source}$`, IS_WINDOWS ? 'isu' : 'su');
}

/** `folder` is empty, a root, or ends in a separator. */
function filesMatching(folder: string, [part, ...rest]: string[]): string[] {
  if (part === '**') {
    // Links to folders are not followed, since they can run in a circle.
    const inner = entriesOf(folder).filter(entry => entry.isDirectory() && !entry.name.startsWith('.'));
    return [
      ...filesMatching(folder, rest.length > 0 ? rest : ['*']),
      ...inner.flatMap(({ name }) => filesMatching(folder + name + sep, [part, ...rest])),
    ];
  }
  const matcher = matcherOf(part);
  const names = WILDCARD.test(part)
    ? entriesOf(folder).flatMap(({ name }) => (matcher.test(name) ? name : []))
    : [part];
  const paths = names.map(name => folder + name);
  if (rest.length > 0) return paths.flatMap(path => filesMatching(path + sep, rest));
  return paths.filter(path => attempt(() => statSync(path).isFile()));
}

/** Whether a path has wildcards, and is not simply the name of a file. */
export function isPattern(path: string): boolean {
  return WILDCARD.test(path.slice(parse(path).root.length)) && !attempt(() => lstatSync(path));
}

/** The files that a pattern matches, in order of name. Any other path stands for itself. */
export function expandPattern(path: string): string[] {
  if (!isPattern(path)) return [path];
  const { root } = parse(path);
  const files = new Set(filesMatching(root, path.slice(root.length).split(SEPARATORS)));
  if (files.size === 0) throw new CallError(`No file matches ${path}.`);
  // A file called `-` is not standard input.
  return [...files].sort().map(file => (file === '-' ? `.${sep}-` : file));
}
