import { type Content, type Html, html } from '../html';
import { INK, roomFor } from './plot';

export interface LegendEntry {
  text: string;
  /** Drawn about the origin, 22 wide. */
  sample: Content;
}

const ROW = 19;
const SAMPLE = 28;

/** A key that is part of its chart, so that a chart saved alone explains itself. Entries wrap to fit `width`. */
export function legendOf(entries: LegendEntry[], width: number): { height: number; view: Html } {
  let [x, row] = [0, 0];
  const views = entries.map(({ text, sample }) => {
    const length = SAMPLE + 0.86 * roomFor([text]);
    if (x > 0 && x + length > width) [x, row] = [0, row + 1];
    const place = `translate(${Math.round(x + SAMPLE / 2 - 2)},${ROW * row + 9})`;
    x += length;
    return html`<g transform="${place}">${sample}<text x="${SAMPLE / 2 + 1}" dy="0.33em">${text}</text></g>`;
  });
  return {
    height: entries.length > 0 ? ROW * (row + 1) : 0,
    view: html`<g class="key" text-anchor="start" font-size="12" fill="${INK.text}">${views}</g>`,
  };
}
