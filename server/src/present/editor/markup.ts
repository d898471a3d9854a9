import { escapeMarkdown, escapeTerminal } from '../escape';
import { listNames } from '../names';
import { LISTED_NAMES } from '../tables/table';

/** Explanations are written once, and shown as Markdown in hovers or as plain text in tooltips and messages. */
export interface Markup {
  /** Anything that holds the user's words. */
  text(text: string): string;
  strong(text: string): string;
  /** The first row holds the headings. Cells are escaped here. */
  table(rows: string[][]): string;
}

export const MOST_ROWS = 16;

function clipped(rows: string[][], write: (rows: string[][]) => string): string {
  const left = rows.length - 1 - MOST_ROWS;
  return left > 1 ? `${write(rows.slice(0, MOST_ROWS + 1))}\n\n… and ${left} more, in the report.` : write(rows);
}

/** A decimal point, a hyphen within a word, or a stop at the end of one. */
const HARMLESS_MARKS = /(?<=\d)\.(?=\d)|(?<=\p{L})-(?=[\p{L}\d])|(?<=[\p{L})])[.:](?= |$)/gu;
const PLAIN_WORDS = /^[\p{L}\p{N} ,;'%≈±(){}/…]*$/u;

/** Some editors show a backslash as it stands, so text that Markdown cannot misread is left alone. */
function markdownText(text: string): string {
  return PLAIN_WORDS.test(text.replace(HARMLESS_MARKS, '')) ? text : escapeMarkdown(text);
}

export const MARKDOWN: Markup = {
  text: markdownText,
  strong: text => `**${text}**`,
  table: rows =>
    clipped(rows, ([head, ...body]) =>
      [
        head.map(markdownText),
        head.map((_, column) => (column === 0 ? ':--' : '--:')),
        ...body.map(row => row.map(markdownText)),
      ]
        .map(row => `| ${row.join(' | ')} |`)
        .join('\n'),
    ),
};

export const PLAIN: Markup = {
  text: escapeTerminal,
  strong: text => text,
  table: rows =>
    clipped(rows, ([head, ...body]) =>
      body
        .map(([name, ...cells]) =>
          escapeTerminal(
            `${name}: ${cells.flatMap((cell, column) => (cell === '' ? [] : `${head[column + 1]} ${cell}`)).join(', ')}`,
          ),
        )
        .join('\n'),
    ),
};

export const namesText = (names: readonly string[]): string => listNames(names, LISTED_NAMES);
export const setText = (names: readonly string[]): string => `{${names.length > 0 ? namesText(names) : ''}}`;
