// Windows paths, some of whose backslashes are escapes inside double quotes.

import { clipped, quoteString } from '../../../../grammar/src';
import type { Span } from '../../market/expression';
import type { Fix } from '../problem';
import { changeTo } from './edits';

/** A path that was typed with no thought of escapes, in a form that has none: either slash will do on every system. */
export function quotedPath(typed: string): string {
  const start = typed.startsWith('\\\\') ? '/' : '';
  return quoteString(start + typed.replace(/\\+/g, '/'));
}

/** For a path that could not be read: how to write it, if an escape has taken one of its backslashes. */
export function lostBackslash(written: string, at: Span): { advice: string; fixes: () => Fix[] } | undefined {
  const typed = written.slice(1, -1);
  const isNetworkPath = /^\\\\(?!\\\\)/.test(typed);
  if (!isNetworkPath && !/(?<!\\)\\u\{[0-9a-fA-F]{1,5}\}/.test(typed)) return undefined;
  const cause = isNetworkPath ? '\\\\ stands for one backslash' : '\\u{...} stands for one character';
  const proper = quotedPath(typed);
  return {
    advice: `Inside quotes, ${cause}: write the path with forward slashes, as ${clipped(proper, 200)}`,
    fixes: () => [changeTo(at, proper)],
  };
}
