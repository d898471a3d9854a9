import { escapeMarkdown, escapeTerminal } from '../escape';
import { listNames } from '../names';
import { LISTED_NAMES, type Table } from '../tables/table';

/** Explanations are written once, and shown as Markdown in hovers or as plain text in tooltips and messages. */
export interface Markup {
  /** Anything that holds the user's words. */
  text(text: string): string;
  strong(text: string): string;
  /** The first row holds the headings. Cells are escaped here. */
  table(rows: string[][]): string;
  /** A link to a section of the glossary, where links can be followed. */
  definitions(section: GlossarySection): string | undefined;
}

/** Its headings, as a link names them. */
export type GlossarySection = 'markets' | 'welfare-and-guarantees' | 'pricings' | 'revenue' | 'the-game' | 'sweeps';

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

/** `gap` goes before each column but the first. `addressOf` gives the link to a page of the manual. */
export function markdown(gap = '', addressOf?: (page: string) => string): Markup {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const row = (cells: string[]): string => line(cells.map((cell, at) => (at > 0 ? gap : '') + markdownText(cell)));
  return {
    text: markdownText,
    strong: text => `**${text}**`,
    table: rows =>
      clipped(rows, ([head, ...body]) =>
        [row(head), line(head.map((_, at) => (at === 0 ? ':--' : '--:'))), ...body.map(row)].join('\n'),
      ),
    definitions: section => addressOf && `[Definitions](${addressOf(`glossary.md#${section}`)})`,
  };
}

export const MARKDOWN = markdown();

export const inSentence = (title: string): string => title.charAt(0).toLowerCase() + title.slice(1);

export const PLAIN: Markup = {
  text: escapeTerminal,
  strong: text => text,
  definitions: () => undefined,
  table: rows =>
    clipped(rows, ([head, ...body]) =>
      body
        .map(([name, ...cells]) =>
          escapeTerminal(
            `${name}: ${cells.flatMap((cell, column) => (cell === '' ? [] : `${inSentence(head[column + 1])} ${cell}`)).join(', ')}`,
          ),
        )
        .join('\n'),
    ),
};

/** A line under a table, which ends in the link to its terms. */
export function caption(style: Markup, section: GlossarySection, ...sentences: (string | false | null)[]): string {
  return [...sentences, style.definitions(section)].filter(Boolean).join(' ');
}

/** A table that is shown elsewhere too, in the report or at the terminal. */
export function drawTable({ columns, rows }: Table, style: Markup): string {
  return style.table([columns.map(column => column.title), ...rows.map(row => row.map(cell => cell.text))]);
}

export const namesText = (names: readonly string[]): string => listNames(names, LISTED_NAMES);
export const setText = (names: readonly string[]): string => `{${names.length > 0 ? namesText(names) : ''}}`;
