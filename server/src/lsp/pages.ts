import { existsSync } from 'node:fs';
import type { Overview } from '../ide/results/overview';
import type { ResultKey } from '../ide/results/store';
import { Cancelled } from '../workers/protocol';
import { messageOf } from '../workers/thread';
import type { PageContent } from './auxiliary-jobs';
import type { OpenDocument } from './document';
import type { Live } from './live';
import { openAsFile } from './page-files';
import { MESSAGES, type PageKind, type PageName, type ReportUpdate } from './protocol';
import type { Runs } from './runs';
import { fileNameOf, pathOf, type Workspace } from './workspace';

/** A page as it is to be drawn, and how later versions of the file bear on it. */
export interface Draft {
  content: PageContent;
  isStale(overview: Overview): boolean;
  /** The page holds, but would now be drawn otherwise. */
  isOutdated(overview: Overview, text: string): boolean;
}

/** What a panel shows. */
export interface Subject {
  kind: PageKind;
  over?: string[];
  /** While runs are under way, the least time between two drawings. */
  pauseMs: number;
  /** Whether the page is to be drawn again as this run moves on. */
  follows(resultKey: ResultKey, document: OpenDocument): boolean;
  /** A line for each part that is still to come. */
  running(document: OpenDocument): string[];
  /** Or why there is nothing to draw. */
  draft(document: OpenDocument, isFirst: boolean): Promise<Draft | string>;
}

interface Page {
  /** It may have been closed. The page then waits for it to come back, under this name or another. */
  document: OpenDocument;
  subject: Subject;
  shown?: Draft;
  timer?: NodeJS.Timeout;
  /** Marks the page stale, unless it is drawn again first. */
  staleTimer?: NodeJS.Timeout;
  drawing?: AbortController;
  /** Something has changed since the drawing began. */
  behind?: boolean;
  drawingMs: number;
  /** It is to be saved once it is complete. */
  toSave?: boolean;
}

/** A large page is drawn less often, so that drawing leaves most of the time to the runs and to typing. */
const PAUSE_PER_DRAWING = 3;
/** The pause before the first drawing, and after a keystroke that changes no figure. */
const SHORT_PAUSE_MS = 200;
/** A page that follows edits is given this long to catch up, so that the banner does not flash at each. */
const STALE_AFTER_MS = 1500;

/** Keeps each open page in step with its document. An editor with no panel for it gets a file, once. */
export class Pages {
  private readonly pages = new Set<Page>();

  constructor(
    private readonly workspace: Workspace,
    private readonly runs: Runs,
    private readonly live: Live,
  ) {
    runs.on('change', (document, resultKey) => {
      // By then `Live` has started its next step, so the page knows whether more is to come.
      for (const page of this.of(document))
        if (page.subject.follows(resultKey, document)) queueMicrotask(() => this.schedule(page));
    });
    runs.on('progress', document => {
      for (const page of this.of(document, 'report')) this.send(page, { running: page.subject.running(document) });
    });
    workspace.on('checked', document => {
      for (const page of this.pages) this.reattach(page, document);
      for (const page of this.of(document)) this.mark(page);
    });
    workspace.on('closed', document => {
      for (const page of this.of(document)) {
        for (const other of workspace.documents.values()) this.reattach(page, other);
        this.mark(page);
      }
    });
    workspace.editor.connection.onNotification(MESSAGES.reportClosed, ({ uri, kind = 'report' }: PageName) => {
      for (const page of this.of({ uri }, kind)) this.forget(page);
    });
  }

  /** Opens the panel of this kind, or gives it a new subject. */
  open(document: OpenDocument, subject: Subject, toSave = false): void {
    const page = this.of(document, subject.kind).at(0) ?? { document, subject, drawingMs: 0 };
    Object.assign(page, { document, subject, toSave });
    this.pages.add(page);
    this.runs.auxiliary.warm();
    this.send(page, { show: true, placeholder: 'Computing…', over: subject.over });
    this.schedule(page);
  }

  /** Has the editor save a page as it stands. */
  async saveNow(document: OpenDocument, kind: PageKind): Promise<void> {
    for (const page of this.of(document, kind))
      if (page.shown) this.send(page, { file: await this.render(page, page.shown.content) });
  }

  private of({ uri }: { uri: string }, kind?: PageKind): Page[] {
    return [...this.pages].filter(page => page.document.uri === uri && (!kind || page.subject.kind === kind));
  }

  /** A closed document comes back under its own name, or, if it was untitled or renamed, as one that means the same. */
  private reattach(page: Page, document: OpenDocument): void {
    const { uri, closed } = page.document;
    if (!closed) return;
    if (document.uri !== uri) {
      const path = pathOf(uri);
      const isSame = page.shown?.isStale(document.overview) === false;
      if (!isSame || (path !== undefined && existsSync(path)) || this.of(document, page.subject.kind).length > 0)
        return;
      this.send(page, { movedTo: document.uri });
    }
    page.document = document;
    this.schedule(page);
  }

  private forget(page: Page): void {
    clearTimeout(page.timer);
    clearTimeout(page.staleTimer);
    page.drawing?.abort();
    this.pages.delete(page);
  }

  private send(page: Page, update: Omit<ReportUpdate, keyof PageName>): void {
    const { editor } = this.workspace;
    if (editor.isShell && this.pages.has(page))
      editor.notify(MESSAGES.report, { uri: page.document.uri, kind: page.subject.kind, ...update });
  }

  /** Changes to the file of a closed document cannot be seen. */
  private isStale({ shown, document }: Page): boolean {
    return document.closed || shown?.isStale(document.overview) === true;
  }

  private mark(page: Page, html?: string): void {
    const { shown, document, subject } = page;
    const stale = this.isStale(page);
    const mayCatchUp = document.closed || (subject.kind === 'report' && this.live.follows(document, 'prices'));
    if (stale && mayCatchUp && html === undefined)
      page.staleTimer ??= setTimeout(
        () => this.send(page, { stale: true, running: [], placeholder: 'The file was closed.' }),
        STALE_AFTER_MS,
      );
    else {
      page.staleTimer = void clearTimeout(page.staleTimer);
      if (shown) this.send(page, { html, stale });
    }
    if (!document.closed && shown?.isOutdated(document.overview, document.source.text))
      this.schedule(page, SHORT_PAUSE_MS);
  }

  private schedule(page: Page, leastPauseMs = 0): void {
    const { editor } = this.workspace;
    const { document, subject } = page;
    page.behind = true;
    const waiting = subject.running(document).length > 0;
    if (!this.pages.has(page) || page.drawing || (waiting && (page.timer || !editor.isShell))) return;
    clearTimeout(page.timer);
    const gathering = page.shown ? Math.max(subject.pauseMs, PAUSE_PER_DRAWING * page.drawingMs) : SHORT_PAUSE_MS;
    page.timer = setTimeout(() => editor.background(this.refresh(page)), waiting ? gathering : leastPauseMs);
  }

  /** One drawing at a time, so that an older page never overtakes a newer. */
  private async refresh(page: Page): Promise<void> {
    const start = performance.now();
    page.drawing = new AbortController();
    page.timer = page.behind = undefined;
    try {
      if (!page.document.closed) await this.draw(page);
    } catch (error) {
      if (!(error instanceof Cancelled))
        this.workspace.editor.warn(`The ${page.subject.kind} could not be drawn. ${messageOf(error)}`);
    }
    page.drawing = undefined;
    page.drawingMs = performance.now() - start;
    if (page.behind) this.schedule(page);
  }

  /** Without `editor`, the page stands by itself. */
  private render(page: Page, content: PageContent, editor?: { stale: boolean }): Promise<string> {
    const options = { title: fileNameOf(page.document.uri), digits: this.workspace.settings.digits, editor };
    return this.runs.auxiliary.run<string>({ ...content, options }, { signal: page.drawing?.signal });
  }

  private async draw(page: Page): Promise<void> {
    const { editor } = this.workspace;
    const { document, subject } = page;
    const draft = await subject.draft(document, !page.shown);
    if (typeof draft === 'string') {
      if (editor.isShell) return this.send(page, { placeholder: draft, running: subject.running(document) });
      this.forget(page);
      return editor.warn(`There is no ${subject.kind}. ${draft}`);
    }

    const isComplete = subject.running(document).length === 0;
    const host = editor.isShell ? { stale: draft.isStale(document.overview) } : undefined;
    const html = await this.render(page, draft.content, host);
    page.shown = draft;
    if (!editor.isShell) {
      this.forget(page);
      return openAsFile(editor, subject.kind, fileNameOf(document.uri), html);
    }
    this.mark(page, html);
    if (!page.toSave || !isComplete) return;
    page.toSave = false;
    await this.saveNow(document, subject.kind);
  }
}
