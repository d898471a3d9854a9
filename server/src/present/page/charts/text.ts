// The words on a chart, and the room that they take.

import { escapeTerminal } from '../../escape';
import { format } from '../../figures';
import { shorten } from '../../names';
import { MOST_DIGITS } from '../../numbers';

export const FONT_SIZE = 13;

/** A name as it fits beside an axis. */
export function axisLabel(name: string, most = 20): string {
  return shorten(escapeTerminal(name), most);
}

/** Room for the longest of these texts. There is no font to measure, so the guess is generous. */
export function roomFor(texts: readonly string[]): number {
  const ems = (text: string): number =>
    [...text].reduce((sum, glyph) => sum + (/[%@MWmw\u2e80-\uffff]/.test(glyph) ? 1 : 0.62), 0);
  return Math.ceil(FONT_SIZE * texts.reduce((most, text) => Math.max(most, ems(text)), 0)) + 14;
}

/** For a label that stands beside a whisker, which shows the margin in less room. */
export function withoutMargin(text: string): string {
  return text.replace(/ ± .*/, '');
}

const trimmed = (value: number, digits: number): string =>
  format.number(value, digits).replace(/\.?0*(?=e|$)(?<=\..*)/, '');

export const tickText = (value: number): string => trimmed(value, 6);

/** The same, with more digits if some of these values would otherwise read alike. */
export function tickTextAmong(values: readonly number[]): (value: number) => string {
  return new Set(values.map(tickText)).size === values.length ? tickText : value => trimmed(value, MOST_DIGITS);
}

/** Lines that each fit in `room`. They break at spaces, and what is still too long loses its middle. */
export function wrapped(text: string, room: number, mostLines: number): string[] {
  const lines: string[] = [];
  // A number stays with its signs, since alone it would read as exact.
  for (const word of escapeTerminal(text).split(/(?<![≈±]) (?!±)/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length === mostLines || (lines.length > 0 && roomFor([longer]) <= room)) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return mostLines === Infinity ? lines : lines.map(line => fitted(line, room));
}

function fitted(line: string, room: number): string {
  const share = (room - roomFor([])) / (roomFor([line]) - roomFor([]));
  return share >= 1 ? line : shorten(line, Math.max(4, Math.floor(share * [...line].length)));
}
