import type { SweepResult } from '../../api/records';
import { DEFAULT_DIGITS } from '../numbers';
import { drawChart, widthsOf } from './charts/svg';
import { svgFile } from './charts/svg-file';
import { sweepCharts, sweepRemarks } from './charts/sweep';
import { toPgfplots } from './pgfplots';

/** All of a sweep's charts in one file. */
export function sweepSvg(
  result: SweepResult,
  { title, digits = DEFAULT_DIGITS }: { title: string; digits?: number },
): string {
  const all = sweepCharts(result, digits);
  const [width] = widthsOf(all[0].charts[0]);
  const groups = all.map(({ heading, charts }) => ({
    heading,
    drawings: charts.map(chart => drawChart(chart, { width, medium: 'file' })),
  }));
  return svgFile({ title, width, abreast: result.axes.length, groups, remarks: sweepRemarks(result) });
}

/** The same as a LaTeX document, with a page for each chart. */
export function sweepPgfplots(result: SweepResult, digits = DEFAULT_DIGITS): string {
  return toPgfplots(sweepCharts(result, digits).flatMap(({ charts }) => charts));
}
