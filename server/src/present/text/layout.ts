import stringWidth from 'string-width';
import { counted } from '../../numerics/counted';
import { escapeTerminal } from '../escape';
import { nameRanges, shorten } from '../names';
import type { Cell, Table } from '../tables/table';

/** How text is laid out for one stream. */
export interface TextStyle {
  digits: number;
  /** In terminal columns. Prose is wrapped to it; a table's row is never broken. */
  width: number;
  colour: boolean;
}

const INKS = { bold: '1', faint: '2', red: '1;31', green: '32', yellow: '1;33', blue: '1;34' } as const;
export type Ink = keyof typeof INKS;

export function paint(text: string, ink: Ink, style: TextStyle): string {
  return style.colour && text !== '' ? `\u001b[${INKS[ink]}m${text}\u001b[0m` : text;
}

/** Terminal columns: 2 for a wide character, 0 for a combining mark. */
export function widthOf(text: string): number {
  return /^[ -~≈±]*$/.test(text)
    ? text.length
    : stringWidth(text.replace(/[\p{Mn}\p{Me}\u200b\u2060\ufeff](?<!\ufe0f)/gu, ''));
}

/** Breaks at spaces, but not inside `≈ 13.0 ± 0.1`. `lead` starts the first line, and the others line up under it. */
export function wrap(text: string, style: TextStyle, lead = ''): string {
  const room = Math.max(20, style.width - lead.length);
  const lines: string[] = [];
  for (const word of escapeTerminal(text).split(/(?<![≈±]) (?!±)/)) {
    const last = lines.length - 1;
    if (last >= 0 && widthOf(lines[last]) + 1 + widthOf(word) <= room) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lead + lines.join(`\n${' '.repeat(lead.length)}`);
}

/** The sentence that a result opens with. */
export function answerText(sentence: string, style: TextStyle): string {
  return paint(wrap(sentence, style), 'bold', style);
}

export function headed(title: string, body: string, style: TextStyle): string {
  return `${paint(escapeTerminal(title), 'bold', style)}\n${body}`;
}

export function notesText(notes: readonly string[], style: TextStyle): string {
  return notes.length === 0 ? '' : headed('Notes', notes.map(note => wrap(note, style, '  - ')).join('\n'), style);
}

const INDENT = '  ';
const GAP = '  ';
const PANEL_GAP = '   |  ';
const LONGEST_NAME = 48;
/** A longer table is set in panels side by side, if they fit. */
export const PANEL_ROWS = 24;

/** Members of a group that agree in every column share a row, `lot[1..256]`. */
function mergedRows({ rows }: Table): string[][] {
  const shown = (cell: Cell): string => (cell.names?.list.length === 1 ? shorten(cell.text, LONGEST_NAME) : cell.text);
  const texts = rows.map(row => row.map(shown));
  if (rows[0]?.[0].names?.list.length !== 1) return texts;
  const alike = (at: number): boolean =>
    texts[at].every((text, column) => column === 0 || text === texts[at - 1][column]);
  const labels = rows.map(row => row[0].text);
  return nameRanges(labels, alike).map(({ label, first }) => [shorten(label, LONGEST_NAME), ...texts[first].slice(1)]);
}

/** Rows past `most` are counted, not shown. */
export function tableText(table: Table, style: TextStyle, most = Infinity): string {
  const titles = table.columns.map(column => shorten(column.title, LONGEST_NAME));
  const rows = mergedRows(table);
  const rest = rows.length > most ? [`and ${counted(rows.length - most, 'more row')}, which --json lists`] : [];
  const texts = [titles, ...rows.slice(0, most)].map(row => row.map(escapeTerminal));
  const widths = titles.map((_, column) => texts.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 0));
  const [header, ...lines] = texts.map(row =>
    row
      .map((text, column) => {
        const padding = ' '.repeat(widths[column] - widthOf(text));
        return table.columns[column].numeric ? padding + text : text + padding;
      })
      .join(GAP),
  );

  const fitting = Math.floor((style.width - INDENT.length + PANEL_GAP.length) / (widthOf(header) + PANEL_GAP.length));
  const panels = Math.max(1, Math.min(fitting, Math.ceil(lines.length / PANEL_ROWS)));
  const height = Math.ceil(lines.length / panels);
  const across = (part: (panel: number) => string | undefined): string =>
    Array.from({ length: panels }, (_, panel) => part(panel))
      .filter(Boolean)
      .join(PANEL_GAP)
      .trimEnd();
  const headings = across(() => header);
  return [
    paint(headings, 'faint', style),
    ...Array.from({ length: height }, (_, row) => across(panel => lines[panel * height + row])),
    ...rest,
  ]
    .map(line => INDENT + line)
    .join('\n');
}

export function titledTable(table: Table, style: TextStyle, most?: number): string {
  return table.rows.length === 0 ? '' : headed(table.title, tableText(table, style, most), style);
}

export type Fact = [label: string, text: string];

/** Labels on the left, and their texts lined up beside them. */
export function factsText(facts: Fact[], style: TextStyle): string {
  const width = Math.max(...facts.map(([label]) => label.length));
  return facts.map(([label, text]) => wrap(text, style, INDENT + label.padEnd(width) + GAP)).join('\n');
}
