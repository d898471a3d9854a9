import { type Content, Html, html } from '../html';
import { INK, withPaperColours } from './ink';
import { FONT_SIZE, wrapped } from './text';

const MARGIN = 16;
const GAP = 16;

export interface Sheet {
  title: string;
  /** Of each drawing, and how many stand side by side. */
  width: number;
  abreast?: number;
  groups: { heading?: string; drawings: Html[] }[];
  remarks?: string[];
}

/** Drawing programs know neither custom properties nor a page's colours, and a file has no links to the editor. */
function forFile(markup: string): string {
  // A quote in a user's text is escaped, or else stands outside every tag.
  return markup.replace(/<[^>]*>/g, tag =>
    withPaperColours(tag.replace(/ (?:data-\w+|aria-\w+)="[^"]*"/g, '').replaceAll('currentColor', INK.text)),
  );
}

/** Charts as one file that needs no other, on white. */
export function svgFile({ title, width, abreast = 1, groups, remarks = [] }: Sheet): string {
  const length = abreast * (width + GAP) - GAP;
  const parts: Content[] = [];
  let y = MARGIN;
  const write = (text: string, size: number, look: Content, mostLines: number): void => {
    for (const line of wrapped(text, (1.1 * length * FONT_SIZE) / size, mostLines))
      parts.push(html`<text x="${MARGIN}" y="${(y += size + 4)}" font-size="${size}" ${look}>${line}</text>`);
  };

  write(title, 15, html`font-weight="600"`, 4);
  for (const { heading, drawings } of groups) {
    y += 10;
    if (heading !== undefined) {
      write(heading, 14, html`font-weight="600"`, 2);
      y += 8;
    }
    for (let first = 0; first < drawings.length; first += abreast) {
      const row = drawings
        .slice(first, first + abreast)
        .map(({ markup }) => /^<svg((?:[^">]|"[^"]*")*)>([^]*)<\/svg>$/.exec(markup)!);
      // As groups, since a nested picture would cut off what overhangs it.
      parts.push(
        row.map(([, , content], at) => {
          const place = `translate(${MARGIN + at * (width + GAP)},${y})`;
          return html`<g transform="${place}" text-anchor="middle">${new Html(content)}</g>`;
        }),
      );
      y += Math.max(...row.map(([, attributes]) => Number(/ height="([\d.]+)"/.exec(attributes)?.[1]))) + 6;
    }
  }
  for (const remark of remarks) write(remark, 11, html`fill="${INK.faint}"`, Infinity);

  const size = [length + 2 * MARGIN, y + MARGIN];
  const frame = html`width="${size[0]}" height="${size[1]}"`;
  const look = html`font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" fill="${INK.text}"`;
  const content = [html`<title>${title}</title>`, html`<rect ${frame} fill="${INK.paper}"></rect>`, parts];
  const picture = html`<svg xmlns="http://www.w3.org/2000/svg" ${frame} viewBox="0 0 ${size.join(' ')}" ${look}>
    ${content}
  </svg>`;
  // XML forbids the first two characters even when they are escaped, and has no name for the third.
  const text = forFile(picture.markup)
    .replace(/[\ufffe\uffff]/g, '\ufffd')
    .replaceAll('&nbsp;', '&#160;');
  return `<?xml version="1.0" encoding="UTF-8"?>\n${text}\n`;
}
