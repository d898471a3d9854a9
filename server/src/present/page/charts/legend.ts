import { type Content, type Html, html } from '../html';
import type { Key, Status } from './chart';
import { INK } from './ink';
import * as marks from './marks';
import { roomFor } from './text';

const ROW = 19;
const SAMPLE = 28;

/** Drawn about the origin, 22 wide. */
function sampleOf(key: Key): Content {
  switch (key.sample) {
    case 'bar':
    case 'hollow bar':
      return marks.bar({ x: -7, y: -5, width: 16, height: 10 }, key.ink, key.sample === 'hollow bar');
    case 'line':
      return marks.stroke(key.pen, 'M-11,0h22');
    case 'upright':
      return marks.stroke(key.pen, 'M0,-7v14');
    case 'symbol':
      return marks.symbol(key.status, INK.faint, 3);
    case 'sign':
      return html`<text dy="0.33em">${key.sign}</text>`;
    case 'whisker':
      return marks.whisker(-8, 8, 0);
    case 'arrow':
      return marks.arrow(0, 0);
    case 'span':
      return marks.span(-6, 6, 0);
    case 'cross':
      return marks.cross(0, 0);
    case 'frame':
      return marks.frame({ x: -5, y: -5, width: 10, height: 10 });
  }
}

/** The keys to the symbols that these figures are drawn with. */
export function symbolKeys(figures: readonly Status[]): Key[] {
  const keys: [string, Status, boolean][] = [
    ['hollow: sampled', { exact: false }, figures.some(({ exact }) => !exact)],
    ['at least', { exact: true, bound: 'lower' }, figures.some(({ bound }) => bound === 'lower')],
    ['at most', { exact: true, bound: 'upper' }, figures.some(({ bound }) => bound === 'upper')],
  ];
  return keys.flatMap(([text, status, isUsed]): Key[] => (isUsed ? [{ text, sample: 'symbol', status }] : []));
}

/** A legend that is part of its chart, so that a chart saved alone explains itself. Entries wrap to fit `width`. */
export function legendOf(keys: Key[], width: number): { height: number; view: Html } {
  let [x, row] = [0, 0];
  const views = keys.map(key => {
    const length = SAMPLE + 0.86 * roomFor([key.text]);
    if (x > 0 && x + length > width) [x, row] = [0, row + 1];
    const place = `translate(${Math.round(x + SAMPLE / 2 - 2)},${ROW * row + 9})`;
    x += length;
    return html`<g transform="${place}">${sampleOf(key)}<text x="${SAMPLE / 2 + 1}" dy="0.33em">${key.text}</text></g>`;
  });
  return {
    height: keys.length > 0 ? ROW * (row + 1) : 0,
    view: html`<g class="key" text-anchor="start" font-size="12" fill="${INK.text}">${views}</g>`,
  };
}
