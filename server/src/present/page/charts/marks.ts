// Small marks that both a chart and its legend draw.

import { type Content, type Html, html } from '../html';
import type { Pen, Status } from './chart';
import { INK } from './ink';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const rounded = (length: number): number => Math.round(100 * length) / 100;

export function rectangle({ x, y, width, height }: Box, attributes: Content, content?: Content): Html {
  const frame = html`x="${rounded(x)}" y="${rounded(y)}" width="${rounded(width)}" height="${rounded(height)}"`;
  return html`<rect ${frame} ${attributes}>${content}</rect>`;
}

export function stroke({ ink, width, dashes }: Pen, path: string, attributes?: Content): Html {
  const look = [html`stroke="${ink}" stroke-width="${width}"`, dashes && html` stroke-dasharray="${dashes}"`];
  return html`<path d="${path}" fill="none" ${look} ${attributes}></path>`;
}

/** Each points to where the true value lies. */
const SYMBOLS = {
  none: (r: number) => `M${-r},0a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`,
  lower: (r: number) => `M0,${-r - 1.5}L${r + 1},${r}H${-r - 1}Z`,
  upper: (r: number) => `M0,${r + 1.5}L${r + 1},${-r}H${-r - 1}Z`,
};

/** Solid if exact and hollow if sampled; a triangle if it is a bound. */
export function symbol({ exact, bound }: Status, ink: string, radius: number, at = '0,0'): Html {
  const look = html`fill="${exact ? ink : INK.paper}" stroke="${ink}" stroke-width="1.25"`;
  return html`<path transform="translate(${at})" d="${SYMBOLS[bound ?? 'none'](radius)}" ${look}></path>`;
}

/** Marks a point that has no figures. */
export function cross(x: number, y: number, size = 4): Html {
  const path = `M${rounded(x - size)},${rounded(y - size)}l${2 * size},${2 * size}m0,${-2 * size}l${-2 * size},${2 * size}`;
  return html`<path class="fault" d="${path}" stroke="${INK.fault}" stroke-width="1.75" pointer-events="none"></path>`;
}

export const frame = (box: Box): Content => [
  rectangle(box, html`fill="none" stroke="#fff" stroke-width="3.5"`),
  rectangle(box, html`fill="none" stroke="#111" stroke-width="1.5"`),
];

/** An upper bound is hollow, since it is not the quantity itself. */
export function bar(box: Box, ink: string, isHollow: boolean, title?: string): Html {
  const look = [html`rx="2" fill="${ink}"`, isHollow && html` fill-opacity="0.25" stroke="${ink}"`];
  return rectangle(box, look, title && html`<title>${title}</title>`);
}

/** An interval, outlined to set it off from a bar of any colour. */
export function whisker(from: number, to: number, y: number): Content {
  const path = `M${rounded(from)},${y - 3}v6m0,-3H${rounded(to)}m0,-3v6`;
  return [
    stroke({ ink: INK.paper, width: 3.5 }, path, html`stroke-opacity="0.7"`),
    stroke({ ink: INK.text, width: 1.25 }, path, html`class="error-bars"`),
  ];
}

/** At the end of a bar that is a lower bound. */
export function arrow(x: number, y: number): Html {
  return html`<path class="at-least" d="M${rounded(x)},${y - 5}l6,5l-6,5Z" fill="${INK.text}"></path>`;
}

export function span(from: number, to: number, y: number): Content {
  const look = html`fill="${INK.paper}" stroke="${INK.text}"`;
  return [from, to].map(x => html`<path class="span" d="M${rounded(x)},${y - 4}l3,4l-3,4l-3,-4Z" ${look}></path>`);
}
