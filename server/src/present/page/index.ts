import { createHash } from 'node:crypto';
import type { ReportData, SweepData } from '../data';
import { DEFAULT_DIGITS } from '../numbers';
import { estimateKey, holdsEstimate } from '../sentences';
import { type Content, Html, html } from './html';
import { leadView } from './lead';
import { aside, fileStem, listView, type Section, type PageContext } from './parts';
import { pricesSection } from './prices';
import { gamesSection, ladderSection, marketGameSection } from './proof';
import { revenueSection } from './revenue';
import { saleSection } from './sale';
import { SCRIPT } from './script';
import { sourceSection } from './source';
import { STYLE } from './style';
import { sweepPanel, sweepSections } from './sweep';
import { tryPricesSection } from './try-prices';
import { guaranteesSection, pricingsSection } from './welfare';

export interface PageOptions {
  /** The market file's name. */
  title: string;
  digits?: number;
  /** Given when an editor hosts the page: names then link to the source, and the page can be marked stale. */
  editor?: { stale: boolean };
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/** Nothing may load, and nothing may run but the page's own script and style sheet. */
const POLICY = `default-src 'none'; script-src ${hashOf(SCRIPT)}; style-src ${hashOf(STYLE)}; base-uri 'none'; form-action 'none'`;

function notesSection({ notes, welfare, revenue, games, marketGame }: ReportData): Section | undefined {
  const all = new Set([welfare, revenue, marketGame, ...games].flatMap(part => part?.notes ?? []));
  for (const note of notes) all.delete(note);
  if (all.size === 0) return undefined;
  return { id: 'notes', title: 'Notes', body: listView([...all]) };
}

function sectionsOf(data: ReportData, view: PageContext): Section[] {
  const { welfare, revenue, games, marketGame } = data;
  const priced = welfare && welfare.pricings.length > 0 ? welfare : undefined;
  const sections = [
    priced && guaranteesSection(priced, view),
    priced && pricingsSection(priced, view),
    priced && pricesSection(data, priced, view),
    priced && view.linked ? tryPricesSection(data, priced, view) : undefined,
    priced && saleSection(priced, view),
    revenue && revenueSection(revenue, view),
    ...sweepSections(data, view),
    welfare?.theorem ? ladderSection(welfare, welfare.theorem, view) : undefined,
    marketGame && marketGameSection(marketGame, view),
    gamesSection(games, view),
    notesSection(data),
  ].filter(section => section !== undefined);
  return sections.length > 0 ? [...sections, sourceSection(data)] : [];
}

function contextOf({ title, digits = DEFAULT_DIGITS, editor }: PageOptions): PageContext {
  const stem = fileStem(title.replace(/\.auction$/, '')) || 'market';
  return { digits, linked: editor !== undefined, stem, files: new Map() };
}

/** Outside `main`, so that a newer page does not replace the button under the pointer. */
function runningView(lines: string[], canCancel: boolean): Html {
  return html`<div id="running" ${lines.length === 0 && html` hidden`}>
    ${listView(lines)}${canCancel && html`<button data-action="cancel">Cancel</button>`}
  </div>`;
}

function pageOf(content: Content, { title, editor }: PageOptions, running: string[] = [], isEmpty = false): string {
  const classes = [editor && 'linked', isEmpty && 'empty'].filter(Boolean).join(' ');
  const banner =
    editor &&
    html`<div id="stale" role="alert" ${!editor.stale && html` hidden`}>
      <strong>Stale.</strong> The market has changed<span class="roomy"> since these results were computed</span>.
      <button data-action="recompute">Compute again</button>
    </div>`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${new Html(POLICY)}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · PriceLens</title>
        ${new Html(`<style>${STYLE}</style>`)}
      </head>
      <body>
        ${banner}
        <main class="${classes}">${content}</main>
        ${(editor || running.length > 0) && runningView(running, !!editor)}
        <div id="tip" aria-hidden="true" hidden></div>
        ${new Html(`<script>${SCRIPT}</script>`)}
      </body>
    </html>`.markup.concat('\n');
}

function reportPage(data: ReportData, options: PageOptions, view: PageContext): string {
  const sections = sectionsOf(data, view);
  const sampled = [data.welfare, data.revenue, data.marketGame].find(part => part && holdsEstimate(part));
  return pageOf(
    html`${leadView(data, options.title, view)}
      ${sampled && aside(estimateKey(sampled.confidence), ' Whiskers on the charts show the same intervals.')}
      <nav aria-label="Contents">${sections.map(section => html`<a href="#${section.id}">${section.title}</a>`)}</nav>
      ${sections.map(
        section =>
          html`<section id="${section.id}">
            <h2>${section.title}</h2>
            ${section.body}
          </section> `,
      )}`,
    options,
    data.running,
    sections.length === 0,
  );
}

/** The whole report as one page that needs no other file. */
export function renderReport(data: ReportData, options: PageOptions): string {
  return reportPage(data, options, contextOf(options));
}

/** The same, with the files that its buttons save for each chart, by name. */
export function renderWithCharts(
  data: ReportData,
  options: PageOptions,
): { page: string; charts: Map<string, string> } {
  const view = contextOf(options);
  return { page: reportPage(data, options, view), charts: view.files };
}

/** A sweep as a page of its own. */
export function renderSweep(data: SweepData, options: PageOptions): string {
  return pageOf(sweepPanel(data, options.title, contextOf(options)), options);
}
