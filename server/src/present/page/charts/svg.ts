import type { Html } from '../html';
import { barChart } from './bars';
import type { Chart } from './chart';
import { curveChart } from './curves';
import { heatMap } from './heat-map';
import { NARROW_WIDTH, WIDTH } from './plot';
import type { Setting } from './points';
import { rungChart } from './rungs';
import { saleChart } from './sale';
import { stripChart } from './strips';

/** Small enough for a phone, and large enough for any page. */
const COMPACT_WIDTH = 400;

/** Widest first. A wide chart is also drawn narrow, since on a small screen it would shrink until it could not be read. */
export function widthsOf({ kind }: Chart): number[] {
  if (kind === 'heat map') return [NARROW_WIDTH];
  return kind === 'rungs' || kind === 'sale' ? [COMPACT_WIDTH] : [WIDTH, NARROW_WIDTH];
}

export function drawChart(chart: Chart, setting: Setting): Html {
  switch (chart.kind) {
    case 'bars':
      return barChart(chart, setting.width);
    case 'strips':
      return stripChart(chart, setting.width);
    case 'rungs':
      return rungChart(chart, setting.width);
    case 'sale':
      return saleChart(chart, setting.width);
    case 'curves':
      return curveChart(chart, setting);
    case 'heat map':
      return heatMap(chart, setting);
  }
}
