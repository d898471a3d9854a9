// The end of the report: what a reader needs to repeat the run, and to cite it.

import { version } from '../../../../package.json';
import { grouped } from '../../../../grammar/src/limits';
import type { Options } from '../../market/options';
import type { ReportData } from '../data';
import { escapeHtml, escapeTerminal } from '../escape';
import { placeText } from '../sweep';
import { type Content, Html } from './html';
import { aside, glossaryView, type Section } from './parts';
import type { Term } from './terms';

/** More text than this would outweigh the rest of the page. */
const MOST_CHARACTERS = 100_000;

const CITATION =
  'Paul Dütting, Thomas Kesselheim and Brendan Lucier. An O(log log m) Prophet Inequality for Subadditive Combinatorial ' +
  'Auctions. In 61st IEEE Annual Symposium on Foundations of Computer Science (FOCS), pages 306–317, 2020. ' +
  'Full version: arXiv:2004.09784.';

/** The number of threads is left out, since no figure depends on it. */
function optionTerms({ seed, method, samples, epsilon, zeta, timeLimit }: Options): Term[] {
  const given = Object.entries({ Seed: seed, Method: method, Samples: samples, Epsilon: epsilon, Zeta: zeta });
  const terms = given.flatMap(([name, value]): Term[] => (value === undefined ? [] : [[name, String(value)]]));
  if (timeLimit === undefined || timeLimit === Infinity) return terms;
  return [...terms, ['Time limit', `${timeLimit} s. A search that it cut short may end elsewhere on another run.`]];
}

function textView(text: string): Content {
  const isCut = text.length > MOST_CHARACTERS;
  // Half a line could show half a number.
  const shown = isCut ? text.slice(0, text.lastIndexOf('\n', MOST_CHARACTERS) + 1) : text;
  const printable = shown.replace(/\r\n?/g, '\n').replace(/[^\n\t]+/g, escapeTerminal);
  const box = '<pre class="rows" tabindex="0" role="group" aria-label="The text of the market">';
  return [
    isCut &&
      aside(`The file has ${grouped(text.length)} characters. Only the first ${grouped(shown.length)} are shown.`),
    // A parser drops the first line break.
    shown !== '' && new Html(`${box}\n${escapeHtml(printable)}</pre>`),
  ];
}

export function sourceSection({ source, set }: ReportData): Section {
  const replaced: Term[] = set ? [['Set', `${placeText(set)}, in place of what the file says`]] : [];
  return {
    id: 'source',
    title: 'Source',
    body: [
      source && textView(source.text),
      glossaryView([
        ...replaced,
        ['Computed by', `PriceLens ${version}`],
        ...(source ? optionTerms(source.options) : []),
        ['The paper', CITATION],
      ]),
    ],
  };
}
