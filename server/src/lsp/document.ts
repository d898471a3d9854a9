import { EventEmitter, once } from 'node:events';
import { DiagnosticSeverity, Range } from 'vscode-languageserver';
import type { CancellationToken, TextDocumentContentChangeEvent } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { DataAccess } from '../api/data-access';
import type { Overview } from '../ide/results/overview';
import type { ResultKey, ResultStore, ResultsView } from '../ide/results/store';
import { figuresBeforeEdit } from '../ide/results/welfare';
import type { Earlier } from '../present/editor/titles';
import { isOutOfMemory, messageOf } from '../workers/thread';
import type { AnalysisWorker } from './analysis/analysis-worker';
import { stampOf } from './analysis/data-files';
import type { Answer, Checked, Params, QuestionName, Revision } from './analysis/messages';
import type { EditorSettings } from './settings';

/** Past either of these a document is analysed apart, where it holds up no small one. */
const LARGE_CHARACTERS = 250_000;
const SLOW_MS = 500;

const NOTHING: Overview = { items: [], buyers: [], prices: [], parameters: [], errors: 0 };

/** How long a lens or a hover waits for a check to end. */
const WAIT_MS = 250;

/** For this long after an edit, they also wait for new figures. VS Code asks for lenses 250 ms after it. */
const CATCH_UP_MS = 600;

/** Keystrokes on one line that follow each other within this time are one edit. */
const TYPING_MS = 1000;

/** The answer, or undefined if it is slow in coming. */
export async function withTimeout<Answer>(answer: Promise<Answer>, waitMs = WAIT_MS): Promise<Answer | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const tooLate = new Promise<undefined>(resolve => (timer = setTimeout(() => resolve(undefined), waitMs)));
  try {
    return await Promise.race([answer, tooLate]);
  } finally {
    clearTimeout(timer);
  }
}

export interface DocumentHost {
  analysts: { quick: AnalysisWorker; heavy: AnalysisWorker };
  settings: EditorSettings;
  accessFor(uri: string): DataAccess;
  onChecked(document: OpenDocument, checked: Checked): void;
}

function brokenDown(reason: string): Checked {
  const range = Range.create(0, 0, 0, 0);
  const message = isOutOfMemory(reason)
    ? 'This file is too large to check in the memory available. Make it smaller.'
    : `This file could not be checked (${reason}). This is a fault in PriceLens.`;
  return {
    diagnostics: [{ range, severity: DiagnosticSeverity.Error, code: 'limit', source: 'pricelens', message }],
    overview: { ...NOTHING, errors: 1 },
    stamps: new Map(),
    milliseconds: Infinity,
  };
}

/** A document's text, the latest check of it, and its results. An answer about an older revision is never kept. */
export class OpenDocument {
  readonly store: ResultStore = new Map();
  closed = false;
  source!: Revision;
  private worker?: AnalysisWorker;
  private last?: Checked;
  private slow = false;
  private broken = false;
  private withFamily = false;
  /** While a check is awaited. */
  private pending?: { done: Promise<void>; resolve(): void };
  private readonly events = new EventEmitter<Record<'edit' | 'updated', []>>().setMaxListeners(0);
  private readonly updating = new Set<ResultKey>();
  private earlier?: Earlier;
  private lastEdit = { time: -Infinity, line: -1 };
  /** Lines gained or lost since the last check. */
  private shifts: { after: number; by: number }[] = [];

  constructor(
    readonly text: TextDocument,
    private readonly host: DocumentHost,
  ) {
    this.recheck();
  }

  get uri(): string {
    return this.text.uri;
  }

  get overview(): Overview {
    return this.last?.overview ?? NOTHING;
  }

  get isChecking(): boolean {
    return this.pending !== undefined;
  }

  view(digits: number): ResultsView {
    const { uri, overview, store, updating, earlier } = this;
    return { uri, overview, store, digits, checking: this.isChecking, updating, earlier };
  }

  setUpdating(resultKey: ResultKey, isUpdating: boolean): void {
    this.updating[isUpdating ? 'add' : 'delete'](resultKey);
    this.events.emit('updated');
  }

  /** Resolves once one result, or all, has caught up with the latest edit, or once that is taking a noticeable time. */
  async updated(only?: ResultKey): Promise<void> {
    const deadline = Math.min(performance.now() + WAIT_MS, this.lastEdit.time + CATCH_UP_MS);
    while ((only ? this.updating.has(only) : this.updating.size > 0) && performance.now() < deadline)
      await withTimeout(once(this.events, 'updated'), deadline - performance.now());
  }

  /** Where a line of the overview stands now. */
  lineNow(line: number): number {
    const moved = this.shifts.reduce((at, { after, by }) => (at > after ? Math.max(after, at + by) : at), line);
    return Math.min(moved, this.text.lineCount - 1);
  }

  change(changes: TextDocumentContentChangeEvent[], version: number): void {
    const [first] = changes;
    this.noteEdit(changes.length === 1 && 'range' in first && first.text.length <= 1 ? first.range.start.line : -1);
    for (const change of changes) {
      const before = this.text.lineCount;
      TextDocument.update(this.text, [change], version);
      const by = this.text.lineCount - before;
      if (by === 0 || !('range' in change)) continue;
      const { line, character } = change.range.start;
      this.shifts.push({ after: character === 0 && by > 0 ? line - 1 : line, by });
    }
    this.recheck();
    this.events.emit('edit');
  }

  /** Resolves once the text is past this version, or after `waitMs`. */
  async changedFrom(version: number, waitMs: number): Promise<void> {
    if (this.text.version === version) await withTimeout(once(this.events, 'edit'), waitMs);
  }

  /** Starts a new revision: the text has changed, or a data file, or what may be read. */
  recheck(): void {
    const { uri, text, host } = this;
    const access = host.accessFor(uri);
    const source = { uri, version: text.version, text: text.getText(), access, settings: host.settings };
    const worker = this.slow || source.text.length > LARGE_CHARACTERS ? host.analysts.heavy : host.analysts.quick;
    if (worker !== this.worker) this.worker?.forget(uri);
    [this.source, this.worker, this.broken] = [source, worker, false];
    if (!this.pending) {
      let resolve!: () => void;
      this.pending = { done: new Promise(settle => (resolve = settle)), resolve };
    }
    worker
      .ask(source, 'check', this.withFamily, () => this.isAt(source))
      .then(
        checked => checked && this.isAt(source) && this.accept(checked),
        error => this.isAt(source) && this.accept(brokenDown(messageOf(error))),
      );
  }

  /** From now on the overview has the keys of sweeps. They take another pass over the text, so they wait to be needed. */
  keepFamilyKeys(): void {
    if (this.withFamily) return;
    this.withFamily = true;
    this.recheck();
  }

  recheckIfDataChanged(): void {
    if (this.pending) return;
    if ([...(this.last?.stamps ?? [])].every(([path, stamp]) => stampOf(path) === stamp)) return;
    this.noteEdit(-1);
    this.recheck();
  }

  /** Resolves once the overview is that of the current text. */
  checked(): Promise<void> {
    return this.pending?.done ?? Promise.resolve();
  }

  isAt(source: Revision): boolean {
    return !this.closed && this.source === source;
  }

  /** About the text as it is now. Where analysis is costly, a later edit drops the question. */
  ask<Q extends QuestionName>(
    question: Q,
    params: Params<Q>,
    token?: CancellationToken,
  ): Promise<Answer<Q> | undefined> {
    const { source, worker = this.host.analysts.quick } = this;
    const wanted = (): boolean =>
      !this.closed &&
      !token?.isCancellationRequested &&
      (this.isAt(source) ? !this.broken : worker === this.host.analysts.quick);
    return worker.ask(source, question, params, wanted);
  }

  /** Asks again after each edit, so that the answer is about the revision that the overview describes. */
  async askCurrent<Q extends QuestionName>(
    question: Q,
    params: Params<Q>,
  ): Promise<{ source: Revision; answer?: Answer<Q> }> {
    this.recheckIfDataChanged();
    while (!this.closed) {
      const { source } = this;
      await this.checked();
      const answer = await this.ask(question, params);
      if (this.isAt(source)) return { source, answer };
    }
    return { source: this.source };
  }

  /** For what the user only glances at: while a large file is being checked, no answer is better than a late one. */
  async glance<Result>(answer: Promise<Result>): Promise<Result | undefined> {
    return this.pending && this.worker === this.host.analysts.heavy ? withTimeout(answer) : answer;
  }

  close(): void {
    this.closed = true;
    this.worker?.forget(this.uri);
    this.pending?.resolve();
  }

  /** `line` is that of a keystroke, and -1 for any other change. */
  private noteEdit(line: number): void {
    const time = performance.now();
    const goesOn = line >= 0 && line === this.lastEdit.line && time - this.lastEdit.time < TYPING_MS;
    if (!goesOn && this.store.size > 0) this.earlier = figuresBeforeEdit(this.view(this.host.settings.digits));
    this.lastEdit = { time, line };
  }

  private accept(checked: Checked): void {
    this.last = checked;
    this.shifts = [];
    this.slow = checked.milliseconds > (this.slow ? SLOW_MS / 10 : SLOW_MS);
    this.broken = checked.milliseconds === Infinity;
    this.pending?.resolve();
    this.pending = undefined;
    this.host.onChecked(this, checked);
  }
}
