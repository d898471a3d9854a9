import { isDeepStrictEqual } from 'node:util';
import { Engine, type Family } from '../api/engine';
import { type Computation, keyFor, type ResultKey, shown } from '../ide/results/store';
import type { Market } from '../market/market';
import type { Overrides } from '../market/options';
import { counted } from '../numerics/counted';
import { bundlePath } from '../workers/bundles';
import { Cancelled, type Progress } from '../workers/protocol';
import { Runner, type Watcher } from '../workers/runner';
import { messageOf } from '../workers/thread';
import type { AuxiliaryJob } from './auxiliary-jobs';
import type { OpenDocument } from './document';
import { showProgress } from './progress';
import { Semaphore } from './semaphore';
import { namesSetIn, overridesFor } from './settings';
import { fileNameOf, type Workspace } from './workspace';

/** More would share out the cores and the memory too thinly. */
const MOST_AT_ONCE = 4;

interface Active {
  document: OpenDocument;
  resultKey: ResultKey;
  controller: AbortController;
}

interface Work extends Pick<Computation, 'request'> {
  title: string;
  perform(engine: Engine, watcher: Watcher<unknown>): Promise<unknown>;
  /** If given, a fresh result that passes is kept, and nothing is run. */
  isWhole?(result: unknown): boolean;
}

/** A sweep or a search. It starts from the text, since it visits other markets than the one that the file now describes. */
export interface FamilyWork<Result> extends Pick<Work, 'title' | 'request'> {
  perform(engine: Engine, family: Family, options: Overrides, watcher: Watcher<Result>): Promise<Result>;
  isWhole?(result: Result): boolean;
}

const TITLES = {
  welfare: 'Computing prices',
  revenue: 'Computing revenue',
  game: 'Solving the game',
  marketGame: "Solving the market's game",
};

/** Starts and stops the computations of every document, and keeps their stores up to date. */
export class Runs {
  /** Prices have an engine to themselves, so that other work does not displace the thread that has cached their LPs. */
  private readonly engines = { prices: new Engine(), others: new Engine() };
  readonly auxiliary = new Runner<AuxiliaryJob>(bundlePath('auxiliary'));
  onChange: (document: OpenDocument, resultKey: ResultKey) => void = () => undefined;
  private readonly active = new Map<Computation<unknown>, Active>();
  private readonly semaphore = new Semaphore(MOST_AT_ONCE);
  private readonly cancellations = new WeakMap<OpenDocument, number>();

  constructor(private readonly workspace: Workspace) {
    this.engines.prices.warm();
    workspace.on('closed', document => this.cancel(document));
  }

  /** Resolves once the runs have started, with the market; or with nothing, having told the user why. */
  async start(document: OpenDocument, keysFor: (market: Market) => ResultKey[]): Promise<Market | undefined> {
    const cancellations = this.cancellations.get(document);
    const { answer: market } = await document.askCurrent('market', undefined);
    if (!market) {
      const errors = counted(document.overview.errors, 'error');
      if (!document.closed) this.workspace.editor.warn(`Nothing was computed: fix the ${errors} in the file first.`);
      return undefined;
    }
    for (const resultKey of keysFor(market)) this.launchOn(document, resultKey, market);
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
      request: { ...options, ...work.request },
      perform: (engine, watcher) => work.perform(engine, family, options, watcher),
    });
    if (this.cancellations.get(document) !== cancellations) this.cancel(document, resultKey);
    return started;
  }

  /** Those of the keys that have no finished result for the market as it stands. */
  lacking(document: OpenDocument, resultKeys: ResultKey[]): ResultKey[] {
    return resultKeys.filter(resultKey => {
      const run = shown(this.workspace.view(document), resultKey);
      return !(run?.fresh && run.status === 'done');
    });
  }

  cancel(document: OpenDocument, resultKey?: string): void {
    this.cancellations.set(document, (this.cancellations.get(document) ?? 0) + 1);
    for (const run of this.active.values())
      if (run.document === document && (resultKey === undefined || run.resultKey === resultKey)) run.controller.abort();
  }

  async close(): Promise<void> {
    for (const { controller } of this.active.values()) controller.abort();
    await Promise.all([...Object.values(this.engines), this.auxiliary].map(each => each.close()));
  }

  private launchOn(document: OpenDocument, resultKey: ResultKey, market: Market): void {
    const command =
      resultKey === 'prices' ? 'welfare' : resultKey === 'revenue' || resultKey === 'marketGame' ? resultKey : 'game';
    const overrides = overridesFor(namesSetIn(market), this.workspace.settings);
    const options = { ...overrides, buyer: resultKey.slice('game:'.length) };
    this.launch(document, resultKey, {
      title: TITLES[command],
      perform: (engine, watcher) => engine.run(command, market, options, watcher),
    });
  }

  /** False if the file, as it is, has no such run. */
  private launch(document: OpenDocument, resultKey: ResultKey, work: Work): boolean {
    const { store, overview } = document;
    const { request } = work;
    const key = keyFor(resultKey, overview);
    if (key === undefined || document.closed) return false;
    const earlier = store.get(resultKey);
    const rival = earlier && this.active.get(earlier)?.controller;
    const isSame = earlier?.key === key && isDeepStrictEqual(earlier.request, request);
    if (isSame && (rival ? !rival.signal.aborted : earlier.status === 'done' && work.isWhole?.(earlier.result)))
      return true;
    rival?.abort();

    const run: Computation<unknown> = { key, request, status: 'running' };
    const controller = new AbortController();
    store.set(resultKey, run);
    this.active.set(run, { document, resultKey, controller });
    this.workspace.editor.background(this.carryOut(run, { document, resultKey, controller }, work));
    return true;
  }

  private async carryOut(run: Computation, { document, resultKey, controller }: Active, work: Work): Promise<void> {
    const { editor } = this.workspace;
    const { signal } = controller;
    const engine = resultKey === 'prices' ? this.engines.prices : this.engines.others;
    const endProgress = showProgress(editor, work.title, run, () => controller.abort());
    const onPartial = (result: unknown): void => {
      run.result = result;
      // These come fast, and editors put off redrawing lenses for as long as they are asked to. The progress asks.
      if (!work.request) editor.refresh();
      this.onChange(document, resultKey);
    };
    try {
      run.progress = { stage: 'Waiting for other runs', done: 0 };
      run.result = await this.semaphore.pass(signal, async () => {
        const start = performance.now();
        run.progress = undefined;
        const onProgress = (progress: Progress): void => void (run.progress = progress);
        const result = await work.perform(engine, { signal, onPartial, onProgress });
        run.milliseconds = performance.now() - start;
        return result;
      });
      run.status = 'done';
    } catch (error) {
      run.status = error instanceof Cancelled ? 'cancelled' : 'failed';
      run.message = messageOf(error);
    }
    this.active.delete(run);
    endProgress();
    editor.refresh();
    this.onChange(document, resultKey);
    if (resultKey === 'prices' && this.active.size === 0) engine.warm();
  }
}
