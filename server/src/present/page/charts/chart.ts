// A chart as plain data. `svg.ts` draws it for the page and for a file, and `../pgfplots` writes it for LaTeX.

import type { SweepAxis } from '../../../api/records';
import type { Cell, NameKind, Quantity } from '../../tables/table';
import type { Spot } from './points';

/** Curves are drawn in order. If each is thinner than the one before, those that coincide still show. */
export interface Pen {
  ink: string;
  width: number;
  dashes?: string;
}

/** What a figure is, apart from its value. */
export type Status = Pick<Quantity, 'exact' | 'bound'>;

/** One entry of a legend. */
export type Key = { text: string } & (
  | { sample: 'bar' | 'hollow bar'; ink: string }
  | { sample: 'line' | 'upright'; pen: Pen }
  | { sample: 'symbol'; status: Status }
  | { sample: 'sign'; sign: string }
  | { sample: 'whisker' | 'arrow' | 'span' | 'cross' | 'frame' }
);

export interface Bar {
  quantity: Quantity;
  /** The figure in words. */
  text: string;
  ink: string;
  /** The lowest and the highest of the figures that this one is the mean of. */
  span?: [number, number];
}

export interface Row {
  label: string;
  /** The declaration that the label links to. */
  link?: { kind: NameKind; name: string };
}

/** Panels on one scale, each with a bar for every row. As `strips` the bars stand upright and have no words. */
export interface Bars {
  kind: 'bars' | 'strips';
  rows: Row[];
  panels: { heading?: string; bars: (Bar | undefined)[] }[];
  /** A grey bar behind each of the others, to measure them against. */
  track?: Quantity;
  /** Chances run from 0 to 100%. */
  unit?: 'chance';
}

/** A figure at each capacity q. Each rung is the square of the one before, so they stand at equal steps. */
export interface Rungs {
  kind: 'rungs';
  /** What is drawn: `f(q)`. */
  name: string;
  ink: string;
  rungs: { label: string; quantity: Quantity; text: string; band?: [number, number] }[];
  /** The rise from one rung to another, by position. */
  rise?: { from: number; to: number; lines: string[] };
}

export interface Sale {
  kind: 'sale';
  items: string[];
  buyers: string[];
  /** For each item, the turn of the buyer who took it, or else the number of buyers. */
  turns: number[];
}

export interface Curve {
  name: string;
  pen: Pen;
  /** One for each spot. */
  cells: Cell[];
}

export interface Curves {
  kind: 'curves';
  axis: SweepAxis;
  spots: Spot[];
  curves: Curve[];
  /** What the values are: shares, on an axis from 0 to 100%, or prices. */
  unit: 'share' | 'price';
}

export interface HeatMap {
  kind: 'heat map';
  /** Along the foot, and up the side. */
  axes: SweepAxis[];
  spots: Spot[];
  name: string;
  /** A share for each spot. */
  cells: Cell[];
}

export type Shape = Bars | Rungs | Sale | Curves | HeatMap;

export type Chart<Drawn extends Shape = Shape> = Drawn & {
  /** It names the saved files, and is unique on its page. */
  id: string;
  title: string;
  /** What the inks mean. Each kind of chart adds the keys to its own marks. */
  keys?: Key[];
  /** What a reader of the saved chart must know, which the page says elsewhere. */
  remarks?: string[];
};
