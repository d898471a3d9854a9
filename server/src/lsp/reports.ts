import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { URI } from 'vscode-uri';
import { freshResult, gameOf, gameKey, marketGameOf, revenueOf, shown, welfareOf } from '../ide/results/store';
import type { ResultKey, ResultsView } from '../ide/results/store';
import type { Market } from '../market/market';
import { cheapGameBuyers, hasCheapMarketGame, reportData, type ReportData } from '../present/data';
import { stillToCome } from '../present/sentences';
import { Cancelled } from '../workers/protocol';
import { messageOf } from '../workers/thread';
import type { OpenDocument } from './document';
import { MESSAGES, type ReportUpdate } from './protocol';
import type { Runs } from './runs';
import type { Workspace } from './workspace';

/** Redrawing loses the reader's place, so a part that is ready waits this long for the rest. */
const GATHER_MS = 1500;

interface Report {
  /** The key of the market that the page shows. */
  key?: string;
  timer?: NodeJS.Timeout;
  drawing?: AbortController;
}

function missingNote(view: ResultsView, resultKey: ResultKey, part: string): string[] {
  const run = shown(view, resultKey);
  if (!run?.fresh) return [`${part}: not computed for this version of the market. Open report computes it.`];
  const partial = resultKey === 'prices' && welfareOf(view)?.result;
  const what = partial ? stillToCome(partial) : part;
  if (run.status === 'done') return [];
  return [run.status === 'failed' ? `${what}: failed. ${run.message}` : `${what}: ${run.status}.`];
}

/** Only fresh results go on a page, so that it never mixes two versions of a market. */
function dataFor(view: ResultsView, market: Market): ReportData {
  return reportData(market, {
    welfare: freshResult(welfareOf(view)),
    revenue: freshResult(revenueOf(view)),
    games: view.overview.buyers.flatMap(({ buyers }) => freshResult(gameOf(view, buyers[0])) ?? []),
    marketGame: freshResult(marketGameOf(view)),
    notes: [
      ...missingNote(view, 'prices', 'Prices'),
      ...missingNote(view, 'revenue', 'Revenue'),
      ...(shown(view, 'marketGame')?.fresh ? missingNote(view, 'marketGame', "The market's game") : []),
    ],
  });
}

/** Keeps each open report in step with its document. An editor with no panel for it gets a file, once. */
export class Reports {
  private readonly reports = new Map<OpenDocument, Report>();
  private folder?: string;

  constructor(
    private readonly workspace: Workspace,
    private readonly runs: Runs,
  ) {
    runs.onChange = document => this.schedule(document);
    workspace.on('checked', document => this.mark(document));
    workspace.on('closed', document => {
      // The document is closed, so changes to its file can no longer be seen.
      this.send(document, { stale: true, placeholder: 'The file was closed.' });
      this.forget(document);
    });
    workspace.editor.connection.onNotification(MESSAGES.reportClosed, ({ uri }: { uri: string }) => {
      this.forget(workspace.documents.get(uri));
    });
  }

  async open(document: OpenDocument): Promise<void> {
    const parts = (market: Market): ResultKey[] => [
      'prices',
      'revenue',
      ...cheapGameBuyers(market).map(gameKey),
      ...(hasCheapMarketGame(market) ? ['marketGame' as const] : []),
    ];
    if (!(await this.runs.start(document, market => this.runs.lacking(document, parts(market))))) return;
    if (!this.reports.has(document)) this.reports.set(document, {});
    this.runs.auxiliary.warm();
    this.send(document, { show: true, placeholder: 'Computing…' });
    this.schedule(document);
  }

  private forget(document: OpenDocument | undefined): void {
    const report = document && this.reports.get(document);
    clearTimeout(report?.timer);
    report?.drawing?.abort();
    if (document) this.reports.delete(document);
  }

  private send(document: OpenDocument, update: Omit<ReportUpdate, 'uri'>): void {
    const { editor } = this.workspace;
    if (editor.isShell && this.reports.has(document)) editor.notify(MESSAGES.report, { uri: document.uri, ...update });
  }

  private mark(document: OpenDocument): void {
    const report = this.reports.get(document);
    if (report?.key !== undefined) this.send(document, { stale: report.key !== document.overview.keys?.market });
  }

  private schedule(document: OpenDocument): void {
    const report = this.reports.get(document);
    const { editor } = this.workspace;
    const waiting = [...document.store.values()].some(({ status }) => status === 'running');
    if (!report || (waiting && (report.timer || !editor.isShell))) return;
    clearTimeout(report.timer);
    report.timer = setTimeout(
      () => {
        report.timer = undefined;
        editor.background(
          this.draw(document, report).catch(error => {
            if (!(error instanceof Cancelled)) editor.warn(`The report could not be drawn. ${messageOf(error)}`);
          }),
        );
      },
      waiting ? GATHER_MS : 0,
    );
  }

  private async draw(document: OpenDocument, report: Report): Promise<void> {
    const market = await this.runs.currentMarket(document);
    const view = this.workspace.view(document);
    const data = market && dataFor(view, market);
    if (!data?.welfare && !data?.revenue) {
      const reason = data?.notes.join(' ') ?? 'The file has errors. Fix them, then open the report again.';
      if (this.workspace.editor.isShell) return this.send(document, { placeholder: reason });
      this.forget(document);
      return this.workspace.editor.warn(`There is no report. ${reason}`);
    }

    report.drawing?.abort();
    const { signal } = (report.drawing = new AbortController());
    const { isShell } = this.workspace.editor;
    const title = posix.basename(URI.parse(document.uri).path);
    const options = { title, digits: view.digits, editor: isShell ? { stale: false } : undefined };
    const html = await this.runs.auxiliary.run<string>({ kind: 'page', data, options }, { signal });
    report.key = view.overview.keys?.market;
    if (isShell) return this.send(document, { html, stale: report.key !== document.overview.keys?.market });
    this.forget(document);
    return this.openAsFile(title, html);
  }

  private async openAsFile(title: string, html: string): Promise<void> {
    const { editor } = this.workspace;
    if (this.folder === undefined) {
      const folder = (this.folder = mkdtempSync(join(tmpdir(), 'pricelens-')));
      process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
    }
    const path = join(this.folder, `${title.replace(/[^\p{L}\p{N}._-]/gu, '_')}.html`);
    writeFileSync(path, html);
    if (!(await editor.show({ uri: URI.file(path).toString(), external: true })))
      editor.say(`The report is at ${path}`);
  }
}
