import type { Place } from '../../../api/records';
import { placeText } from '../../sweep';
import { escapeHtml, escapeTerminal } from '../../escape';
import { format } from '../../figures';
import { type Cell, quantityOf } from '../../tables/table';
import { Html, html } from '../html';
import type { Key } from './chart';
import { type Box, rectangle } from './marks';

/** One point of a sweep, as every chart of it knows it. */
export interface Spot extends Place {
  /** Why it lacks figures. */
  reason?: string;
}

/** What a sweep's charts need to know of the page or file that holds them. */
export interface Setting {
  width: number;
  /** On paper the points are only drawn. In a file they have titles, on a page they take the focus, and in an editor a click. */
  medium: 'paper' | 'file' | 'page' | 'editor';
  /** The parameters' values in the market file, to be marked. */
  current?: Record<string, number>;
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

/** The page's script gives these their tooltips and keys. The Tab key stops at the file's own point, or else the first. */
export function targetsView(targets: Target[], kind: 'columns' | 'cells', { medium, current }: Setting): Html {
  if (medium === 'paper')
    return html`<g shape-rendering="crispEdges"
      >${targets.map(({ box, fill }) => fill && rectangle(box, html`fill="${fill}"`))}</g
    >`;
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

export function faultKeys(spots: Spot[]): Key[] {
  return spots.some(({ reason }) => reason) ? [{ text: 'no result', sample: 'cross' }] : [];
}
