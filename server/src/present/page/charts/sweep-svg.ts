import type { SweepResult } from '../../../api/records';
import { DEFAULT_DIGITS } from '../../numbers';
import { type Content, Html, html } from '../html';
import { LIGHT } from '../style';
import { MAP_WIDTH } from './heat-map';
import { axisLabel, INK, WIDTH } from './plot';
import { sweepCharts, keyToEstimates } from './sweep';

const MARGIN = 16;
const GAP = 16;
const LINE = 15;
const REMARK_LENGTH = 108;

/** Drawing programs know neither custom properties nor a page's colours, so each ink is written out. */
function withPlainColours(markup: string): string {
  const palette = new Map([...LIGHT.matchAll(/(--\w+): (#\w+)/g)].map(([, name, colour]) => [name, colour]));
  // A quote in a user's text is escaped, or else stands outside every tag.
  return markup.replace(/<[^>]*>/g, tag =>
    tag.replaceAll('currentColor', INK.text).replace(/var\((--\w+)\)/g, (all, name) => palette.get(name) ?? all),
  );
}

/** A sweep's charts as one file that needs no other, on white. */
export function sweepSvg(
  result: SweepResult,
  { title, digits = DEFAULT_DIGITS }: { title: string; digits?: number },
): string {
  const width = result.axes.length === 2 ? MAP_WIDTH : WIDTH;
  const abreast = result.axes.length;
  const parts: Content[] = [];
  let y = MARGIN;
  const write = (text: string, advance: number, look: Content): void => {
    parts.push(html`<text x="${MARGIN}" y="${(y += advance)}" ${look}>${text}</text>`);
  };

  write(axisLabel(title, 64), 14, html`font-size="16" font-weight="600"`);
  for (const { heading, charts } of sweepCharts(result, digits)) {
    write(axisLabel(heading, 80), 26, html`font-size="14" font-weight="600"`);
    y += 8;
    for (let first = 0; first < charts.length; first += abreast) {
      const row = charts.slice(first, first + abreast).map(chart => chart({ width, medium: 'file' }));
      // As groups, since a nested picture would cut off what overhangs it.
      const groups = row.map(({ markup }, at) => {
        const content = new Html(markup.slice(markup.indexOf('>') + 1, -'</svg>'.length));
        return html`<g transform="translate(${MARGIN + at * (width + GAP)},${y})" text-anchor="middle">${content}</g>`;
      });
      parts.push(groups);
      y += Math.max(...row.map(({ markup }) => Number(/ height="([\d.]+)"/.exec(markup)?.[1]))) + 6;
    }
  }
  const remarks = [
    ...(result.points.length < result.planned ? ['This sweep is unfinished.'] : []),
    ...keyToEstimates(result),
  ];
  for (const remark of [...remarks, ...result.notes]) {
    for (const line of remark.match(new RegExp(`\\S.{0,${REMARK_LENGTH}}(?=\\s|$)|\\S{${REMARK_LENGTH}}`, 'gu')) ?? [])
      write(line, LINE, html`font-size="11" fill="${INK.faint}"`);
  }

  const size = [abreast * (width + GAP) - GAP + 2 * MARGIN, y + MARGIN];
  const frame = html`width="${size[0]}" height="${size[1]}"`;
  const look = html`font-family="Helvetica, Arial, sans-serif" font-size="13" fill="${INK.text}"`;
  const content = [html`<title>${title}</title>`, html`<rect ${frame} fill="${INK.paper}"></rect>`, parts];
  const picture = html`<svg xmlns="http://www.w3.org/2000/svg" ${frame} viewBox="0 0 ${size.join(' ')}" ${look}>
    ${content}
  </svg>`;
  // XML forbids these two characters even when they are escaped.
  return `<?xml version="1.0" encoding="UTF-8"?>\n${withPlainColours(picture.markup).replace(/[\ufffe\uffff]/g, '\ufffd')}\n`;
}
