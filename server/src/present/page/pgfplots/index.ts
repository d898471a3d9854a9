// Charts as a LaTeX document. Each picture defines all that it uses, so that it can be pasted into a paper alone.

import { escapePdfLatex } from '../../escape';
import { barKeys } from '../charts/bar-layout';
import type { Chart, Key } from '../charts/chart';
import { curveKeys } from '../charts/curves';
import { mapLayout } from '../charts/heat-map';
import { INK, withPaperColours } from '../charts/ink';
import { NARROW_WIDTH } from '../charts/plot';
import { rungKeys } from '../charts/rungs';
import { widthsOf } from '../charts/svg';
import { axisLabel } from '../charts/text';
import { ARROW, barOptions, barPlots, SPAN, stripPlots } from './bars';
import { rungPlots } from './rungs';
import { salePlots } from './sale';
import { curvePlots, mapPlots } from './sweep';
import { colour, CROSS, markOptions, penOptions, pt } from './tex';

function partsOf(chart: Chart): [plots: string[], keys: Key[]] {
  switch (chart.kind) {
    case 'bars':
      return [barPlots(chart), barKeys(chart)];
    case 'strips':
      return [stripPlots(chart), barKeys(chart)];
    case 'rungs':
      return [rungPlots(chart), rungKeys(chart)];
    case 'sale':
      return [salePlots(chart), chart.keys ?? []];
    case 'curves':
      return [curvePlots(chart), curveKeys(chart)];
    case 'heat map':
      return [mapPlots(chart), mapLayout(chart, NARROW_WIDTH).keys];
  }
}

function sampleOf(key: Key): string {
  const drawn = (path: string): string => `\\tikz[baseline=-0.6ex]{${path};}`;
  const marked = (options: string, places = '(0,0)'): string =>
    drawn(`\\path[${options}] plot coordinates {${places}}`);
  switch (key.sample) {
    case 'bar':
    case 'hollow bar':
      return drawn(`\\path[${barOptions(key.ink, key.sample === 'hollow bar')}] (0,-2.5pt) rectangle (9pt,2.5pt)`);
    case 'line':
    case 'upright':
      return drawn(`\\path[${penOptions(key.pen)}] (0,0) -- (12pt,0)`);
    case 'symbol':
      return marked(markOptions(key.status, INK.faint, 3));
    case 'sign':
      return escapePdfLatex(key.sign);
    case 'whisker':
      return drawn('\\draw[interval] (0,0) -- (9pt,0)');
    case 'arrow':
      return marked(ARROW);
    case 'span':
      return marked(SPAN, '(0,0) (6pt,0)');
    case 'cross':
      return marked(CROSS);
    case 'frame':
      return drawn('\\draw (0,-2.5pt) rectangle (5pt,2.5pt)');
  }
}

const STYLES = String.raw`\tikzset{interval/.style={pltext, line width=0.6pt, |-|}}
\pgfplotsset{compat=1.11, pricelens/.style={
  scale only axis, clip=false, scaled ticks=false, axis lines*=left, tick align=outside, major tick length=2pt,
  axis line style={plfaint}, grid style={pltrack},
  every axis title/.style={at={(0,1)}, above right, inner xsep=0pt, align=left, font=\scriptsize\bfseries},
}}`;

function pictureOf(chart: Chart): string[] {
  const [plots, keys] = partsOf(chart);
  const [width] = widthsOf(chart);
  const paragraph = (options: string, corner: string, lines: string[]): string[] =>
    lines.length === 0
      ? []
      : [
          `\\node[${options}, inner xsep=0pt] at (current bounding box.${corner}) {\\parbox{${pt(width)}}{\\raggedright`,
          ...lines.map(line => `  ${line}`),
          '}};',
        ];
  const body = [
    ...STYLES.split('\n'),
    ...plots,
    ...paragraph(
      'below right',
      'south west',
      keys.map(key => `\\mbox{${sampleOf(key)} ${escapePdfLatex(key.text)}}\\quad`),
    ),
    '% The title and any remarks. Move them into your caption if you prefer.',
    ...paragraph('above right, font=\\footnotesize\\bfseries', 'north west', [
      escapePdfLatex(axisLabel(chart.title, 160)),
    ]),
    ...paragraph('below right, plfaint', 'south west', (chart.remarks ?? []).map(escapePdfLatex)),
  ];
  const text = body.join('\n');
  const colours = Object.values(INK)
    .filter(ink => ink === INK.text || text.includes(colour(ink)))
    .map(ink => `\\definecolor{${colour(ink)}}{HTML}{${withPaperColours(ink).slice(1).toUpperCase()}}`);
  return [
    '\\begin{tikzpicture}[font=\\scriptsize]',
    ...[...colours, ...body].map(line => `  ${line}`),
    '\\end{tikzpicture}',
  ];
}

const PREAMBLE = String.raw`\documentclass{article}
\usepackage{pgfplots}
\pgfplotsset{compat=1.11}
% Cuts each page to the size of its picture.
\newsavebox{\chart}
\newenvironment{cropped}{\begin{lrbox}{\chart}}{\end{lrbox}%
  \pdfpagewidth=\dimexpr\wd\chart+8pt\relax \pdfpageheight=\dimexpr\ht\chart+\dp\chart+8pt\relax
  \hoffset=\dimexpr4pt-1in\relax \voffset=\hoffset \shipout\box\chart}
\begin{document}`;

/** A document that pdflatex compiles as it is, with a page for each chart. */
export function toPgfplots(charts: Chart[]): string {
  const pictures = charts.flatMap(chart => ['\\begin{cropped}', ...pictureOf(chart), '\\end{cropped}']).join('\n');
  return [
    '% Written by PriceLens. Compile it with pdflatex, or paste a tikzpicture into a paper that has \\usepackage{pgfplots}.',
    ...(/U\+[\dA-F]{4}/.test(pictures)
      ? ['% A character that pdflatex cannot set is written as its Unicode number.']
      : []),
    PREAMBLE,
    pictures,
    '\\end{document}\n',
  ].join('\n');
}
