import type { Rungs } from '../charts/chart';
import { highOf } from '../charts/plot';
import { RUNGS_HEIGHT, topOfRungs } from '../charts/rungs';
import { tickText } from '../charts/text';
import { roundTicks } from '../charts/ticks';
import { axisOf, colour, environment, plot, pt, stepAxis, symbols, VALUE_GRID, whiskers, words } from './tex';

export function rungPlots(chart: Rungs): string[] {
  const { name, ink, rungs, rise } = chart;
  const top = topOfRungs(chart);
  const x = stepAxis(
    'x',
    rungs.map(({ label }) => label),
  );
  const y = axisOf(
    'y',
    [0, top],
    roundTicks(0, top, 5).map(value => ({ value, label: tickText(value) })),
  );
  const readings = rungs.map((rung, place) => ({ ...rung, place }));
  const levelOf = (rung: number): number => y.at(rungs[rung].quantity.value);
  const corner = rise && `(${rise.to},${levelOf(rise.from)})`;
  return environment(
    [320, RUNGS_HEIGHT],
    [x, y],
    [VALUE_GRID, `xlabel={capacity $q$}, ylabel=${words(name)}`],
    [
      ...readings.flatMap(({ place, band }) =>
        band
          ? `\\draw[plbenchmark, line width=${pt(18)}] (${place},${y.at(band[0])}) -- (${place},${y.at(band[1])});`
          : [],
      ),
      ...(rise
        ? [
            `\\draw[plguarantee, densely dashed] (${rise.from},${levelOf(rise.from)}) -- ${corner};`,
            `\\draw[plguarantee, line width=${pt(5)}] ${corner} -- node[right, align=left] ${words(...rise.lines)} (${rise.to},${levelOf(rise.to)});`,
          ]
        : []),
      ...plot(
        colour(ink),
        readings.map(({ place }) => `(${place},${levelOf(place)})`),
      ),
      ...whiskers(readings, 'y', y),
      ...symbols(readings, y, ink, 3.5),
      ...readings.map(({ place, quantity, band, text }) => {
        const above = y.at(highOf(quantity));
        return `\\node[${band ? 'above left, xshift=-4pt' : 'above=1pt, xshift=-5pt'}] at (${place},${above}) ${words(text)};`;
      }),
    ],
  );
}
