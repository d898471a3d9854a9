import type { Place } from '../../../api/records';
import { placeText } from '../../sweep';
import { escapeHtml, escapeTerminal } from '../../escape';
import { format } from '../../figures';
import { type Cell, quantityOf } from '../../tables/table';
import { type Content, Html, html } from '../html';
import { INK } from './plot';

/** One point of a sweep, as every chart of it knows it. */
export interface Spot extends Place {
  /** Why it lacks figures. */
  reason?: string;
}

/** What a sweep's charts need to know of the page or file that holds them. */
export interface Setting {
  width: number;
  /** In a file the points only have titles. On a page they take the focus, and in an editor a click as well. */
  medium: 'file' | 'page' | 'editor';
  /** The parameters' values in the market file, to be marked. */
  current?: Record<string, number>;
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The part of a chart that stands for a point. `place` is its column and row, for the arrow keys. */
export interface Target {
  spot: Spot;
  box: Box;
  place: [number, number];
  lines: string[];
  fill?: string;
}

/** For a tooltip. The text of a cell leaves its interval out. */
export function readingText(name: string, cell: Cell, unit: 'share' | 'price'): string {
  const { low, high } = quantityOf(cell) ?? {};
  if (low === undefined || high === undefined || low === high) return `${name}: ${cell.text}`;
  const write = unit === 'share' ? format.percent : format.number;
  return `${name}: ${cell.text} (${write(low, 4, 'down')} to ${write(high, 4, 'up')})`;
}

export const rounded = (length: number): number => Math.round(100 * length) / 100;

export function rectangle({ x, y, width, height }: Box, attributes: Content, content?: Content): Html {
  const frame = html`x="${rounded(x)}" y="${rounded(y)}" width="${rounded(width)}" height="${rounded(height)}"`;
  return html`<rect ${frame} ${attributes}>${content}</rect>`;
}

/** The page's script gives these their tooltips and keys. The Tab key stops at the file's own point, or else the first. */
export function targetsView(targets: Target[], kind: 'columns' | 'cells', { medium, current }: Setting): Html {
  const isCurrent = ({ spot }: Target): boolean =>
    Object.keys(spot.at).every(name => spot.at[name] === current?.[name]);
  const stop = targets.find(isCurrent) ?? targets[0];
  const views = targets.map(target => {
    const { spot, box, place, lines, fill } = target;
    const heading = placeText(spot.set) + (isCurrent(target) ? ' (in the file)' : '');
    const title = [heading, ...lines, spot.reason ?? []].flat().map(line => escapeHtml(escapeTerminal(line)));
    const attributes = [
      fill ? html`fill="${fill}"` : html`fill="none"`,
      medium !== 'file' && html` class="point" tabindex="${target === stop ? 0 : -1}" data-place="${place.join(' ')}"`,
      medium === 'page' && html` role="img"`,
      medium === 'editor' && html` role="button" data-action="set" data-values="${JSON.stringify(spot.set)}"`,
      isCurrent(target) && html` aria-current="true"`,
    ];
    return rectangle(box, attributes, new Html(`<title>${title.join('\n')}</title>`));
  });
  const crisp = kind === 'cells' && html`shape-rendering="crispEdges"`;
  return html`<g class="${kind}" pointer-events="all" ${crisp}>${views}</g>`;
}

/** Marks a point that has no figures. */
export function cross(x: number, y: number, size = 4): Html {
  const path = `M${rounded(x - size)},${rounded(y - size)}l${2 * size},${2 * size}m0,${-2 * size}l${-2 * size},${2 * size}`;
  return html`<path class="fault" d="${path}" stroke="${INK.fault}" stroke-width="1.75" pointer-events="none"></path>`;
}
