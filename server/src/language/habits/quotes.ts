// Names and paths that are quoted as in other languages, or not at all.

import { quoteString } from '../../../../grammar/src';
import { insertion } from '../lower/edits';
import { quotedPath } from '../lower/paths';
import { type Habit, replacement, respelt, syntaxHabit } from './habit';

const OTHER_QUOTES =
  /(?:``([^'\r\n]{1,1000})''|['‘’`]([^'‘’`\r\n]{1,1000})['‘’`]|«([^»\r\n]{1,1000})»)(?![\p{L}\p{N}])/uy;
const RAW_STRING = /[rR@](?:"([^"\r\n]{1,1000})"|'([^'\r\n]{1,1000})')/y;
const BARE_PATH = /[^\s"“”'‘`,()=#][^"“”'‘,()=#\r\n]{0,1000}\.[a-zA-Z]{2,4}(?=\s*,)/y;
/** The quotation mark was meant to end the text if a separator follows, and the rest of the line pairs its own. */
const ESCAPED_END =
  /"(?:[^"\\\r\n]|\\[^"\r\n]){1,1000}\\"(?=[ \t]*(?:[,:)}=\r\n]|$)(?:[^"\r\n]{0,200}"[^"\r\n]{0,200}"){0,20}[^"\r\n]{0,200}(?:[\r\n]|$))/y;

function matchAt(
  pattern: RegExp,
  text: string,
  start: number,
): { start: number; end: number; inner: string } | undefined {
  pattern.lastIndex = start;
  const match = pattern.exec(text);
  return match ? { start, end: pattern.lastIndex, inner: match.slice(1).find(Boolean) ?? match[0] } : undefined;
}

function escapedEnd(text: string, offset: number, isPath: boolean): Habit | undefined {
  const at = matchAt(ESCAPED_END, text, offset);
  if (!at) return undefined;
  const cause = 'a backslash before a quotation mark keeps it from closing the text';
  if (!isPath) {
    const edits = [insertion(at.end - 1, '\\')];
    return syntaxHabit(at, `${cause}: write two, as in "a\\\\"`, { title: 'Double the backslash', edits });
  }
  const edits = [replacement({ start: at.end - 2, end: at.end - 1 }, '')];
  const message = `${cause}: end the path with the file's name, as in "C:/data/bids.csv"`;
  return syntaxHabit(at, message, { title: 'Remove the last backslash', edits });
}

/** The habit of a quoted text that starts at `offset`. Its span is the whole text. */
export function quotingAt(text: string, offset: number, isPath: boolean): Habit | undefined {
  if (text[offset] === '"') return escapedEnd(text, offset, isPath);
  const quoted = matchAt(OTHER_QUOTES, text, offset) ?? matchAt(RAW_STRING, text, offset);
  if (quoted && !isPath)
    return respelt(quoted, quoteString(quoted.inner), 'names are quoted with double quotes, as in "700 MHz"');
  const path = isPath && (quoted ?? matchAt(BARE_PATH, text, offset));
  if (!path) return undefined;
  return respelt(path, quotedPath(path.inner), `the data file's path goes in plain double quotes, as in "bids.csv"`);
}
