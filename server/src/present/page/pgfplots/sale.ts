import { spellForPdfLatex } from '../../escape';
import type { Sale } from '../charts/chart';
import { saleLayout } from '../charts/sale';
import { axisLabel } from '../charts/text';
import { environment, stepAxis } from './tex';

export function salePlots(chart: Sale): string[] {
  const [items, buyers] = [chart.items, chart.buyers].map(names =>
    names.map(name => axisLabel(spellForPdfLatex(name), 24)),
  );
  const { column, row, slants } = saleLayout({ ...chart, items, buyers }, 400);
  const options = [
    'y dir=reverse, axis x line*=top, axis line style={draw=none}, tick style={draw=none}',
    ...(slants ? ['xticklabel style={rotate=60, anchor=west}'] : []),
  ];
  const box = (ink: string, item: number, from: number, to: number): string =>
    `\\filldraw[white, fill=${ink}] (${item - 0.5},${from - 0.5}) rectangle (${item + 0.5},${to - 0.5});`;
  return environment(
    [column * items.length, row * buyers.length],
    [stepAxis('x', items), stepAxis('y', buyers)],
    options,
    chart.turns.flatMap((turn, item) => [
      ...(turn > 0 ? [box('pltrack', item, 0, turn)] : []),
      ...(turn < buyers.length ? [box('plmeasured', item, turn, turn + 1)] : []),
    ]),
  );
}
