import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { Engine, type Family } from '../api/engine';
import { blockKey, type Computation, isFamilyKey, keyFor, nameIn, type ResultKey, shown } from '../ide/results/store';
import { changedBlocks } from '../ide/results/welfare';
import type { Market } from '../market/market';
import type { Overrides } from '../market/options';
import { counted } from '../numerics/counted';
import { progressTitle } from '../present/editor/titles';
import { bundlePath } from '../workers/bundles';
import { Cancelled, type Progress } from '../workers/protocol';
import { Runner, type Watcher } from '../workers/runner';
import { messageOf } from '../workers/thread';
import type { AuxiliaryJob } from './auxiliary-jobs';
import type { OpenDocument } from './document';
import { showProgress } from './progress';
import type { ResultCache, ResultLabel } from './result-cache';
import { Semaphore } from './semaphore';
import { overridesFor, overridesForMarket, requestFor } from './settings';
import { compute, hasHeadline, titleOf, unsearched } from './work';
import { fileNameOf, type Workspace } from './workspace';

/** More would share out the cores and the memory too thinly. */
const MOST_AT_ONCE = 4;

/** How long a run goes on while no open document shows it. */
const UNSEEN_MS = 600_000;

interface Active {
  /** Of the document that started it. */
  uri: string;
  resultKey: ResultKey;
  title: string;
  controller: AbortController;
  /** Set while no document shows it. */
  expiry?: NodeJS.Timeout;
}

interface Work {
  title: string;
  request?: Computation['request'];
  perform(engine: Engine, watcher: Watcher<unknown>): Promise<unknown>;
  /** A fresh result that passes is kept, and nothing is run. */
  isWhole(result: unknown): boolean;
}

/** A sweep or a search. It starts from the text, since it visits other markets than the one that the file now describes. */
export interface FamilyWork<Result> extends Pick<Work, 'title' | 'request'> {
  perform(engine: Engine, family: Family, options: Overrides, watcher: Watcher<Result>): Promise<Result>;
  isWhole(result: Result): boolean;
}

/**
 * Starts and stops the computations that the user asks for. A computation belongs to its market: every document with
 * that meaning shows it, whenever it is opened.
 */
export class Runs extends EventEmitter<Record<'change' | 'progress', [OpenDocument, ResultKey]>> {
  /** Prices have an engine to themselves, so that other work does not displace the thread that has cached their LPs. */
  readonly engines = { prices: new Engine(), others: new Engine() };
  readonly auxiliary = new Runner<AuxiliaryJob>(bundlePath('auxiliary'));
  private readonly active = new Map<Computation, Active>();
  private readonly semaphore = new Semaphore(MOST_AT_ONCE);
  private readonly cancellations = new WeakMap<OpenDocument, number>();

  constructor(
    private readonly workspace: Workspace,
    readonly cache: ResultCache,
  ) {
    super();
    this.engines.prices.warm();
    workspace.on('checked', document => this.adopt(document));
    workspace.on('closed', () => this.timeUnseenRuns());
  }

  /** Resolves once the runs have started, with the market; or with nothing, having told a user who asked why. */
  async start(
    document: OpenDocument,
    keysFor: (market: Market) => ResultKey[],
    unasked = false,
  ): Promise<Market | undefined> {
    const cancellations = this.cancellations.get(document);
    const { answer: market } = await document.askCurrent('market', undefined);
    if (!market) {
      const errors = counted(document.overview.errors, 'error');
      if (!document.closed && !unasked)
        this.workspace.editor.warn(`Nothing was computed: fix the ${errors} in the file first.`);
      return undefined;
    }
    const options = overridesForMarket(market, this.workspace.settings);
    for (const resultKey of keysFor(market))
      this.launch(document, resultKey, {
        title: titleOf(resultKey),
        perform: (engine, watcher) => compute(engine, resultKey, market, options, watcher),
        // A search that was cut short may get further next time.
        isWhole: () => options.timeLimit === undefined,
      });
    if (this.cancellations.get(document) !== cancellations) this.cancel(document);
    return market;
  }

  /** Resolves once the run has started. Errors in the file are left to the engine, since other values may mend them. */
  async startFamily<Result>(document: OpenDocument, resultKey: ResultKey, work: FamilyWork<Result>): Promise<boolean> {
    const cancellations = this.cancellations.get(document);
    document.keepFamilyKeys();
    const { source, answer: own = [] } = await document.askCurrent('settingNames', undefined);
    const family = { name: fileNameOf(source.uri), text: source.text, access: source.access };
    const options = overridesFor(own, this.workspace.settings);
    const started = this.launch(document, resultKey, {
      ...work,
      perform: (engine, watcher) => work.perform(engine, family, options, watcher),
    });
    if (this.cancellations.get(document) !== cancellations) this.cancel(document, resultKey);
    return started;
  }

  /** Those of the keys that have no finished result for the market as it stands. */
  lacking(document: OpenDocument, resultKeys: ResultKey[]): ResultKey[] {
    return resultKeys.filter(resultKey => {
      const run = shown(this.workspace.view(document), resultKey);
      return !(run?.fresh && run.status === 'done' && !run.unsearched);
    });
  }

  /** The blocks that have changed since fresh prices were computed. */
  changedBlocks(document: OpenDocument): ResultKey[] {
    return changedBlocks(this.workspace.view(document)).map(blockKey);
  }

  /** Such as `Computing prices: solving the ladder 40%`, while the document shows a run under this key. */
  progressOf({ store }: OpenDocument, resultKey: ResultKey): string | undefined {
    const run = store.get(resultKey);
    const title = run && this.active.get(run)?.title;
    return title && [title, progressTitle(run.progress)].filter(Boolean).join(': ');
  }

  /** Gives a document a computation in place of its last, which stops unless another document shows it. */
  show(document: OpenDocument, resultKey: ResultKey, computation: Computation): void {
    const replaced = document.store.get(resultKey);
    document.store.set(resultKey, computation);
    if (replaced && this.showing(replaced, resultKey).length === 0) this.active.get(replaced)?.controller.abort();
    this.emit('change', document, resultKey);
  }

  cancel(document: OpenDocument, only?: string): void {
    this.cancellations.set(document, (this.cancellations.get(document) ?? 0) + 1);
    for (const [run, { uri, resultKey, controller }] of this.active)
      if ((only ?? resultKey) === resultKey && (uri === document.uri || document.store.get(resultKey) === run))
        controller.abort();
  }

  async close(): Promise<void> {
    this.cache.save();
    for (const { controller } of this.active.values()) controller.abort();
    await Promise.all([...Object.values(this.engines), this.auxiliary].map(each => each.close()));
  }

  private showing(run: Computation, resultKey: ResultKey): OpenDocument[] {
    return [...this.workspace.documents.values()].filter(({ store }) => store.get(resultKey) === run);
  }

  private underWay(): (ResultLabel & { run: Computation })[] {
    return [...this.active]
      .filter(([, { controller }]) => !controller.signal.aborted)
      .map(([run, { resultKey }]) => ({ resultKey, key: run.key, request: run.request, run }));
  }

  /** Gives the document whatever has been computed for its present meaning, or is being computed. */
  private adopt(document: OpenDocument): void {
    const { overview, store } = document;
    const settings = requestFor(this.workspace.settings);
    const known: (ResultLabel & { run?: Computation })[] = [...this.underWay(), ...this.cache.labels()];
    for (const label of known) {
      const { resultKey, key, request } = label;
      if (isFamilyKey(resultKey) && overview.parameters.length > 0) document.keepFamilyKeys();
      const isHeld = store.get(resultKey)?.key === key;
      if (isHeld || key !== keyFor(resultKey, overview) || !isDeepStrictEqual(requestFor(request), settings)) continue;
      // A run that this displaces goes on, since the next Redo may want it back.
      store.set(resultKey, label.run ?? this.cache.get(label)!);
      this.emit('change', document, resultKey);
    }
    this.timeUnseenRuns();
  }

  private timeUnseenRuns(): void {
    for (const [run, active] of this.active) {
      if (this.showing(run, active.resultKey).length === 0)
        active.expiry ??= setTimeout(() => active.controller.abort(), UNSEEN_MS);
      else active.expiry = void clearTimeout(active.expiry);
    }
  }

  /** False if the file, as it is, has no such run. */
  private launch(document: OpenDocument, resultKey: ResultKey, work: Work): boolean {
    const request = { ...requestFor(this.workspace.settings), ...work.request };
    const key = keyFor(resultKey, document.overview);
    if (key === undefined || document.closed) return false;
    const isSame = (other: Pick<Computation, 'key' | 'request'>): boolean =>
      other.key === key && isDeepStrictEqual(other.request, request);
    const held = document.store.get(resultKey);
    const finished = held?.status === 'done' && isSame(held) ? held : undefined;
    if (finished && !finished.unsearched && work.isWhole(finished.result)) return true;

    const underWay = this.underWay();
    const twin = underWay.find(other => other.resultKey === resultKey && isSame(other))?.run;
    const run: Computation = twin ?? { key, request, status: 'running' };
    if (!twin) {
      // The figures on show stay there while the other pricings are sought.
      if (finished?.unsearched && hasHeadline(resultKey, finished.result))
        Object.assign(run, { result: finished.result, firstMs: finished.firstMs });
      const active = { uri: document.uri, resultKey, title: work.title, controller: new AbortController() };
      this.active.set(run, active);
      const unseen = underWay.map(other => this.active.get(other.run)!).find(({ expiry }) => expiry);
      if (underWay.length >= MOST_AT_ONCE) unseen?.controller.abort();
      this.workspace.editor.background(this.carryOut(run, active, work));
    }
    this.show(document, resultKey, run);
    return true;
  }

  private async carryOut(run: Computation, active: Active, work: Work): Promise<void> {
    const { resultKey, controller } = active;
    const { editor } = this.workspace;
    const { signal } = controller;
    const isPricing = resultKey === 'prices' || nameIn(resultKey, 'block') !== undefined;
    const engine = isPricing ? this.engines.prices : this.engines.others;
    const tell = (event: 'change' | 'progress'): void =>
      this.showing(run, resultKey).forEach(document => this.emit(event, document, resultKey));
    const endProgress = showProgress(
      editor,
      work.title,
      run,
      () => controller.abort(),
      () => tell('progress'),
    );
    let start = NaN;
    const onPartial = (result: unknown): void => {
      if (hasHeadline(resultKey, result)) {
        run.firstMs ??= performance.now() - start;
        this.cache.keep(resultKey, unsearched(run, result));
      } else if (run.firstMs !== undefined) return;
      run.result = result;
      // A sweep's come fast and change no lens.
      if (!isFamilyKey(resultKey)) editor.refresh();
      tell('change');
    };
    try {
      run.progress = { stage: 'Waiting for other runs', done: 0 };
      run.result = await this.semaphore.pass(signal, () => {
        [start, run.progress] = [performance.now(), undefined];
        const onProgress = (progress: Progress): void => void (run.progress = progress);
        return work.perform(engine, { signal, onPartial, onProgress });
      });
      run.milliseconds = performance.now() - start;
      run.firstMs ??= run.milliseconds;
      run.status = 'done';
      this.cache.keep(resultKey, run);
    } catch (error) {
      run.status = error instanceof Cancelled ? 'cancelled' : 'failed';
      run.message = messageOf(error);
    }
    clearTimeout(active.expiry);
    this.active.delete(run);
    endProgress();
    editor.refresh();
    tell('change');
    if (isPricing && this.active.size === 0) engine.warm();
  }
}
