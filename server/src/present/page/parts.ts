import { counted } from '../../numerics/counted';
import { escapeTerminal } from '../escape';
import { leadingRanges, shorten } from '../names';
import { EXPORTS } from '../tables/export';
import { type Cell, type Column, LISTED_NAMES, type NameKind, type Table } from '../tables/table';
import { type Content, Html, html } from './html';

/** What every part of a page needs to know. */
export interface PageContext {
  digits: number;
  /** Names link to the source only where an editor is there to show it. */
  linked: boolean;
  /** The start of each exported file's name. */
  stem: string;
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

function exportBar(table: Table, view: PageContext): Html {
  const texts = Object.fromEntries(EXPORTS.map(({ extension, write }) => [extension, write(table)]));
  const buttons = (action: string, verb: string): Content => [
    html`<span>${verb}</span>`,
    EXPORTS.map(
      ({ label, extension }) =>
        html`<button data-action="${action}" data-format="${extension}" aria-label="${verb} ${table.title} as ${label}">
          ${label}
        </button>`,
    ),
  ];
  return html`<div class="exports">
    ${buttons('copy', 'Copy')}${buttons('save', 'Save')}<span role="status"></span>
    ${dataView({ fileName: `${view.stem}-${table.id}`, texts })}
  </div>`;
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
  const rows = table.rows.map(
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
  const summary = html`${table.title} <small>table, ${counted(table.rows.length, 'row')}</small>`;
  return folded
    ? html`<details class="table" data-table="${table.id}">
        <summary>${summary}</summary>
        ${content}
      </details>`
    : html`<div class="table" data-table="${table.id}">${content}</div>`;
}

export type Swatch = 'guarantee' | 'measured' | 'benchmark' | 'money' | 'track';

export function pictureView(chart: Html, legend: [Swatch, string][] = []): Html {
  const keys = legend.map(([swatch, text]) => html`<span><span class="swatch ${swatch}"></span>${text}</span>`);
  return html`<div class="picture">${chart}</div>
    ${keys.length > 0 && html`<p class="legend">${keys}</p>`}`;
}

export function listView(lines: string[]): Html {
  return html`<ul>
    ${lines.map(line => html`<li>${line}</li>`)}
  </ul>`;
}

export function glossaryView(terms: [term: string, meaning: string][]): Html {
  return html`<dl class="glossary">
    ${terms.map(
      ([term, meaning]) =>
        html`<dt>${term}</dt>
          <dd>${meaning}</dd>`,
    )}
  </dl>`;
}

/** Keeps a line from breaking inside `≈ 13.0 ± 0.1`. */
export function unbroken(sentence: string): string {
  return sentence.replace(/(?<=[≈±]) | (?=±)/g, '\u00a0');
}

export function aside(...content: Content[]): Html {
  return html`<p class="aside">${content.map(part => (typeof part === 'string' ? unbroken(part) : part))}</p>`;
}
