import { Engine } from '../api/engine';
import { type Computation, keyFor, type ResultKey, shown } from '../ide/results/store';
import type { Market } from '../market/market';
import { counted } from '../numerics/counted';
import { bundlePath } from '../workers/bundles';
import { Cancelled, type Progress } from '../workers/protocol';
import { Runner } from '../workers/runner';
import { messageOf } from '../workers/thread';
import type { AuxiliaryJob } from './auxiliary-jobs';
import type { OpenDocument } from './document';
import { showProgress } from './progress';
import { Semaphore } from './semaphore';
import { overridesFor } from './settings';
import type { Workspace } from './workspace';

/** More would share out the cores and the memory too thinly. */
const MOST_AT_ONCE = 4;

interface Active {
  document: OpenDocument;
  resultKey: ResultKey;
  controller: AbortController;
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
  onChange: (document: OpenDocument) => void = () => undefined;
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
    const market = await this.currentMarket(document);
    if (!market) {
      const errors = counted(document.overview.errors, 'error');
      if (!document.closed) this.workspace.editor.warn(`Nothing was computed: fix the ${errors} in the file first.`);
      return undefined;
    }
    for (const resultKey of keysFor(market)) this.launch(document, resultKey, market);
    if (this.cancellations.get(document) !== cancellations) this.cancel(document);
    return market;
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

  /** When this resolves, the market is the one that the document's overview describes. */
  async currentMarket(document: OpenDocument): Promise<Market | undefined> {
    document.recheckIfDataChanged();
    while (!document.closed) {
      const { source } = document;
      await document.checked();
      const market = await document.ask('market', undefined);
      if (document.isAt(source)) return market ?? undefined;
    }
    return undefined;
  }

  private launch(document: OpenDocument, resultKey: ResultKey, market: Market): void {
    const { store, overview } = document;
    const { keys } = overview;
    if (!keys || document.closed) return;
    const key = keyFor(resultKey, keys);
    const earlier = store.get(resultKey);
    const rival = earlier && this.active.get(earlier)?.controller;
    if (rival && !rival.signal.aborted && earlier.key === key) return;
    rival?.abort();

    const run: Computation<unknown> = { key, status: 'running' };
    const controller = new AbortController();
    store.set(resultKey, run);
    this.active.set(run, { document, resultKey, controller });
    this.workspace.editor.background(this.carryOut(run, { document, resultKey, controller }, market));
  }

  private async carryOut(run: Computation, { document, resultKey, controller }: Active, market: Market): Promise<void> {
    const { editor } = this.workspace;
    const { signal } = controller;
    const command =
      resultKey === 'prices' ? 'welfare' : resultKey === 'revenue' || resultKey === 'marketGame' ? resultKey : 'game';
    const options = { ...overridesFor(market, this.workspace.settings), buyer: resultKey.slice('game:'.length) };
    const engine = resultKey === 'prices' ? this.engines.prices : this.engines.others;
    const endProgress = showProgress(editor, TITLES[command], run, () => controller.abort());
    const publish = (): void => {
      editor.refresh();
      this.onChange(document);
    };
    const onPartial = (result: unknown): void => {
      run.result = result;
      publish();
    };
    try {
      run.progress = { stage: 'Waiting for other runs', done: 0 };
      run.result = await this.semaphore.pass(signal, async () => {
        const start = performance.now();
        run.progress = undefined;
        const onProgress = (progress: Progress): void => void (run.progress = progress);
        const result = await engine.run(command, market, options, { signal, onPartial, onProgress });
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
    publish();
    if (resultKey === 'prices' && this.active.size === 0) engine.warm();
  }
}
