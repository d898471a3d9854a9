import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { URI } from 'vscode-uri';
import type { Overview } from '../ide/results/overview';
import type { ResultKey } from '../ide/results/store';
import { Cancelled } from '../workers/protocol';
import { messageOf } from '../workers/thread';
import type { PageContent } from './auxiliary-jobs';
import type { OpenDocument } from './document';
import { MESSAGES, type PageKind, type PageName, type ReportUpdate } from './protocol';
import type { Runs } from './runs';
import { fileNameOf, type Workspace } from './workspace';

/** A page as it is to be drawn, and how later versions of the file bear on it. */
export interface Draft {
  content: PageContent;
  isStale(overview: Overview): boolean;
  /** The page holds, but would now be drawn otherwise. */
  isOutdated?(overview: Overview): boolean;
}

/** What a panel shows. */
export interface Subject {
  kind: PageKind;
  over?: string[];
  /** While runs are under way, the least time between two drawings. */
  pauseMs: number;
  /** Whether the page is to be drawn again as this run moves on. */
  follows(resultKey: ResultKey): boolean;
  /** Or why there is nothing to draw. */
  draft(): Promise<Draft | string>;
}

interface Page {
  document: OpenDocument;
  subject: Subject;
  shown?: Omit<Draft, 'content'>;
  timer?: NodeJS.Timeout;
  drawing?: AbortController;
  /** Something has changed since the drawing began. */
  behind?: boolean;
  drawingMs: number;
}

/** A large page is drawn less often, so that drawing leaves most of the time to the runs and to typing. */
const PAUSE_PER_DRAWING = 3;

/** Keeps each open page in step with its document. An editor with no panel for it gets a file, once. */
export class Pages {
  private readonly pages = new Set<Page>();
  private folder?: string;

  constructor(
    private readonly workspace: Workspace,
    private readonly runs: Runs,
  ) {
    runs.onChange = (document, resultKey) => {
      for (const page of this.of(document)) if (page.subject.follows(resultKey)) this.schedule(page);
    };
    workspace.on('checked', document => this.of(document).forEach(page => this.mark(page)));
    workspace.on('closed', document => {
      for (const page of this.of(document)) {
        // The document is closed, so changes to its file can no longer be seen.
        this.send(page, { stale: true, placeholder: 'The file was closed.' });
        this.forget(page);
      }
    });
    workspace.editor.connection.onNotification(MESSAGES.reportClosed, ({ uri, kind = 'report' }: PageName) => {
      for (const page of this.of(workspace.documents.get(uri), kind)) this.forget(page);
    });
  }

  /** Opens the panel of this kind, or gives it a new subject. */
  open(document: OpenDocument, subject: Subject): void {
    const page = this.of(document, subject.kind).at(0) ?? { document, subject, drawingMs: 0 };
    page.subject = subject;
    this.pages.add(page);
    this.runs.auxiliary.warm();
    this.send(page, { show: true, placeholder: 'Computing…', over: subject.over });
    this.schedule(page);
  }

  private of(document: OpenDocument | undefined, kind?: PageKind): Page[] {
    return [...this.pages].filter(page => page.document === document && (!kind || page.subject.kind === kind));
  }

  private forget(page: Page): void {
    clearTimeout(page.timer);
    page.drawing?.abort();
    this.pages.delete(page);
  }

  private send(page: Page, update: Omit<ReportUpdate, keyof PageName>): void {
    const { editor } = this.workspace;
    if (editor.isShell && this.pages.has(page))
      editor.notify(MESSAGES.report, { uri: page.document.uri, kind: page.subject.kind, ...update });
  }

  private mark(page: Page, html?: string): void {
    const { shown, document } = page;
    if (!shown) return;
    this.send(page, { html, stale: shown.isStale(document.overview) });
    if (shown.isOutdated?.(document.overview)) this.schedule(page);
  }

  private schedule(page: Page): void {
    const { editor } = this.workspace;
    const { document, subject } = page;
    page.behind = true;
    const waiting = [...document.store].some(([key, { status }]) => status === 'running' && subject.follows(key));
    if (!this.pages.has(page) || page.drawing || (waiting && (page.timer || !editor.isShell))) return;
    clearTimeout(page.timer);
    const pause = waiting ? Math.max(subject.pauseMs, PAUSE_PER_DRAWING * page.drawingMs) : 0;
    page.timer = setTimeout(() => editor.background(this.refresh(page)), pause);
  }

  /** One drawing at a time, so that an older page never overtakes a newer. */
  private async refresh(page: Page): Promise<void> {
    const start = performance.now();
    const { signal } = (page.drawing = new AbortController());
    page.timer = page.behind = undefined;
    try {
      await this.draw(page, signal);
    } catch (error) {
      if (!(error instanceof Cancelled))
        this.workspace.editor.warn(`The ${page.subject.kind} could not be drawn. ${messageOf(error)}`);
    }
    page.drawing = undefined;
    page.drawingMs = performance.now() - start;
    if (page.behind) this.schedule(page);
  }

  private async draw(page: Page, signal: AbortSignal): Promise<void> {
    const { editor, settings } = this.workspace;
    const { document, subject } = page;
    const draft = await subject.draft();
    if (typeof draft === 'string') {
      if (editor.isShell) return this.send(page, { placeholder: draft });
      this.forget(page);
      return editor.warn(`There is no ${subject.kind}. ${draft}`);
    }

    const { content, ...shown } = draft;
    const title = fileNameOf(document.uri);
    const host = editor.isShell ? { stale: shown.isStale(document.overview) } : undefined;
    const options = { title, digits: settings.digits, editor: host };
    const html = await this.runs.auxiliary.run<string>({ ...content, options }, { signal });
    page.shown = shown;
    if (editor.isShell) return this.mark(page, html);
    this.forget(page);
    return this.openAsFile(subject.kind, title, html);
  }

  private async openAsFile(kind: PageKind, title: string, html: string): Promise<void> {
    const { editor } = this.workspace;
    if (this.folder === undefined) {
      const folder = (this.folder = mkdtempSync(join(tmpdir(), 'pricelens-')));
      process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
    }
    const stem = title.replace(/[^\p{L}\p{N}._-]/gu, '_');
    const path = join(this.folder, `${stem}${kind === 'report' ? '' : `.${kind}`}.html`);
    writeFileSync(path, html);
    if (!(await editor.show({ uri: URI.file(path).toString(), external: true })))
      editor.say(`The ${kind} is at ${path}`);
  }
}
