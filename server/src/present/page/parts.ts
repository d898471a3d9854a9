import { counted } from '../../numerics/counted';
import { escapeTerminal } from '../escape';
import { isSameNumber } from '../item-groups';
import { leadingRanges, nameRanges, shorten } from '../names';
import { EXPORTS } from '../tables/export';
import {
  type Cell,
  type Column,
  LISTED_NAMES,
  type NameKind,
  namesCell,
  quantityOf,
  type Table,
} from '../tables/table';
import { type Content, Html, html } from './html';
import type { Term } from './terms';

/** What every part of a page needs to know. */
export interface PageContext {
  digits: number;
  /** Names link to the source only where an editor is there to show it. */
  linked: boolean;
  /** The start of each exported file's name. */
  stem: string;
  /** The text of each chart's files, by name, which the page collects as it is written. */
  files: Map<string, string>;
}

/** Any text as part of a file's name. */
export function fileStem(text: string): string {
  return [...text.replace(/[^\p{L}\p{N}_-]+/gu, '-').replace(/^-+|-+$/g, '')].slice(0, 60).join('');
}

export interface Section {
  id: string;
  title: string;
  body: Content;
}

export function nameView(kind: NameKind, name: string, view: PageContext, label = name): Html {
  const shown = shorten(escapeTerminal(label), 60);
  // As JSON, since an HTML parser would change a carriage return or a null in an attribute.
  const target = html`data-action="reveal" data-kind="${kind}" data-name="${JSON.stringify(name)}"`;
  return view.linked
    ? html`<a class="name" href="#" title="Show in the file" ${target}>${shown}</a>`
    : html`<span class="name">${shown}</span>`;
}

function cellContent({ text, names }: Cell, view: PageContext): Content {
  if (!names || names.list.length === 0) {
    const [figure, share] = text.split(/ (?=\([^()]*%[^()]*\)$)/);
    return share === undefined ? text : html`${figure} <span class="share">${share}</span>`;
  }
  const { ranges, rest } = leadingRanges(names.list, LISTED_NAMES);
  return [
    ranges.map(({ label, first }, at) => [at > 0 && ', ', nameView(names.kind, names.list[first], view, label)]),
    rest,
  ];
}

/** Data for the page's script. */
export function dataView(data: unknown): Html {
  return new Html(`<script type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`);
}

/** A button for each action and format. `script/exports.ts` takes the texts from the data beside them. */
export function buttonBar(
  title: string,
  actions: { copy?: string; save: string },
  formats: readonly { label: string; extension: string }[],
  data: { fileName: string; texts: Record<string, string> },
): Html {
  const buttons = Object.entries(actions).map(([action, caption]) => [
    html`<span>${caption}</span>`,
    formats.map(({ label, extension }) => {
      const name = `${action === 'copy' ? 'Copy' : 'Save'} ${title} as ${label}`;
      return html`<button data-action="${action}" data-format="${extension}" aria-label="${name}">${label}</button>`;
    }),
  ]);
  return html`<div class="exports">${buttons}<span role="status"></span>${dataView(data)}</div>`;
}

function exportBar(table: Table, view: PageContext): Html {
  const texts = Object.fromEntries(EXPORTS.map(({ extension, write }) => [extension, write(table)]));
  return buttonBar(table.title, { copy: 'Copy', save: 'Save' }, EXPORTS, {
    fileName: `${view.stem}-${table.id}`,
    texts,
  });
}

function isSameCell(one: Cell, other: Cell): boolean {
  const [first, second] = [quantityOf(one), quantityOf(other)];
  return (
    one.text === other.text && (first && second ? isSameNumber(first.value, second.value) : one.datum === other.datum)
  );
}

/** Neighbours in a group share a row if all their figures are the same: `seat[1..256]`. Exports keep a row for each. */
function mergedRows({ rows }: Table): Cell[][] {
  const names = rows.map(([{ names }]) => (names?.list.length === 1 ? names.list[0] : ''));
  const ranges = nameRanges(names, at =>
    rows[at].every((cell, column) => column === 0 || isSameCell(cell, rows[at - 1][column])),
  );
  return ranges.map(({ first, count }) => {
    const [head, ...cells] = rows[first];
    return count > 1 && head.names
      ? [namesCell(head.names.kind, names.slice(first, first + count)), ...cells]
      : rows[first];
  });
}

/** A table with its export buttons. Give `folded` when a chart has already shown its numbers. */
export function tableView(table: Table, view: PageContext, folded?: 'folded'): Content {
  if (table.rows.length === 0) return null;
  const aligned = (column: Column): Content => column.numeric && html` class="number"`;
  const head = table.columns.map(
    column =>
      html`<th scope="col" ${aligned(column)}>
        ${column.kind ? nameView(column.kind, column.title, view) : column.title}
      </th>`,
  );
  const rows = mergedRows(table).map(
    row =>
      html`<tr>
        ${row.map((cell, at) => html`<td${aligned(table.columns[at])}>${cellContent(cell, view)}</td>`)}
      </tr> `,
  );
  const isCrowded = table.rows.some(row => row.some((cell, at) => table.columns[at].numeric && cell.text.length > 20));
  const layout = [table.columns.length > 3 ? 'wide' : '', isCrowded ? 'crowded' : ''].join(' ').trim();
  const content = html`<div class="rows" tabindex="0" role="group" aria-label="${table.title}">
      <table class="${layout}">
        <thead>
          <tr>
            ${head}
          </tr>
        </thead>
        <tbody>
          ${rows}
        </tbody>
      </table>
    </div>
    ${exportBar(table, view)}`;
  const summary = html`${table.title} <small>table, ${counted(rows.length, 'row')}</small>`;
  return folded
    ? html`<details class="table" data-table="${table.id}">
        <summary>${summary}</summary>
        ${content}
      </details>`
    : html`<div class="table" data-table="${table.id}">${content}</div>`;
}

export function listView(lines: string[]): Html {
  return html`<ul>
    ${lines.map(line => html`<li>${line}</li>`)}
  </ul>`;
}

export function glossaryView(terms: Term[]): Html {
  return html`<dl class="glossary">
    ${terms.map(
      ([term, meaning]) =>
        html`<dt>${term}</dt>
          <dd>${meaning}</dd>`,
    )}
  </dl>`;
}

export const SPACES_IN_A_FIGURE = /(?<=[≈±]) | (?=±)/g;

/** Keeps a line from breaking inside `≈ 13.0 ± 0.1`. */
export function unbroken(sentence: string): string {
  return sentence.replace(SPACES_IN_A_FIGURE, '\u00a0');
}

export function aside(...content: Content[]): Html {
  return html`<p class="aside">${content.map(part => (typeof part === 'string' ? unbroken(part) : part))}</p>`;
}
