import { setTimeout as sleep } from 'node:timers/promises';
import { Engine } from '../api/engine';
import { type Computation, isFamilyKey, keyFor, nameIn, type ResultKey } from '../ide/results/store';
import { Cancelled } from '../workers/protocol';
import type { OpenDocument } from './document';
import { GRACE_MS, performStep, QUICK_MS, resultKeyOf, type Step } from './live-step';
import type { Runs } from './runs';
import { Semaphore } from './semaphore';
import { overridesForMarket } from './settings';
import { firstPricings } from './work';
import type { Workspace } from './workspace';

/** A search too long to be let finish waits for this pause in the typing. */
const SEARCH_PAUSE_MS = 200;

interface Update {
  key: string;
  /** Aborted once the update is no longer wanted. */
  wanted: AbortController;
}

interface Followed {
  /** The latest of each step. One that has ended stays, so that it is not tried twice on one market. */
  updates: Map<Step, Update>;
  /** The cost of the market on which a step last overran. Only a cheaper one is tried. */
  tooCostly: Map<Step, number>;
  /** How long the prices last took with their searches. */
  searchMs?: number;
}

/** An engine that takes one job at a time, so that its one worker stays warm. */
interface Queue {
  engine: Engine;
  turns: Semaphore;
}

/** Computes again, after each edit, what has been asked for once and is quick. */
export class Live {
  private readonly followed = new Map<OpenDocument, Followed>();
  /** The headline has a worker of its own, which no search can hold up. */
  private readonly queues: Record<'headline' | 'search' | 'others', Queue>;
  private isPrimed = false;
  private isClosed = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly runs: Runs,
  ) {
    const queue = (engine: Engine): Queue => ({ engine, turns: new Semaphore(1) });
    const { prices, others } = runs.engines;
    this.queues = { headline: queue(new Engine()), search: queue(prices), others: queue(others) };
    workspace.on('checked', document => this.follow(document));
    workspace.on('configured', () => workspace.documents.forEach(document => this.follow(document)));
    runs.on('change', document => queueMicrotask(() => this.follow(document)));
    workspace.on('closed', document => {
      this.cancel(document);
      this.followed.delete(document);
    });
  }

  /** Whether this result of the document is computed again after an edit. */
  follows({ store }: OpenDocument, resultKey: ResultKey): boolean {
    return this.workspace.settings.live && (store.get(resultKey)?.firstMs ?? Infinity) <= QUICK_MS;
  }

  isSearching(document: OpenDocument): boolean {
    return this.followed.get(document)?.updates.get('search')?.wanted.signal.aborted === false;
  }

  /** The engine for given prices: the headline's if the market is quick, and otherwise the one that has priced it. */
  engineFor(document: OpenDocument): Engine {
    return this.follows(document, 'prices') ? this.queues.headline.engine : this.runs.engines.prices;
  }

  cancel(document: OpenDocument): void {
    for (const { wanted } of this.followed.get(document)?.updates.values() ?? []) wanted.abort();
  }

  close(): Promise<void> {
    this.isClosed = true;
    for (const document of this.followed.keys()) this.cancel(document);
    return this.queues.headline.engine.close();
  }

  private dueSteps(document: OpenDocument): Step[] {
    const { store, overview } = document;
    if (!this.workspace.settings.live || overview.errors > 0) return [];
    const isOutdated = (resultKey: ResultKey): boolean => store.get(resultKey)?.key !== keyFor(resultKey, overview);
    const isPlayable = (resultKey: ResultKey): boolean => {
      const buyer = nameIn(resultKey, 'game');
      if (buyer === undefined) return resultKey !== 'marketGame' || overview.hasMarketGame === true;
      return overview.buyers.some(({ buyers, facts }) => buyers[0] === buyer && facts?.types === 1);
    };
    const results = [...store.keys()]
      .filter(resultKey => !isFamilyKey(resultKey) && nameIn(resultKey, 'block') === undefined)
      .filter(resultKey => this.follows(document, resultKey) && isOutdated(resultKey) && isPlayable(resultKey));
    const blocks = this.runs.changedBlocks(document).filter(isOutdated);
    const lacksSearch = this.follows(document, 'prices') && !isOutdated('prices') && store.get('prices')?.unsearched;
    return [...results, ...blocks, ...(lacksSearch ? ['search' as const] : [])];
  }

  private follow(document: OpenDocument): void {
    if (this.isClosed || document.closed || document.isChecking || document.store.size === 0) return;
    const { overview } = document;
    const state: Followed = this.followed.get(document) ?? { updates: new Map(), tooCostly: new Map() };
    this.followed.set(document, state);
    state.searchMs = document.store.get('prices')?.milliseconds ?? state.searchMs;
    for (const [step, { key, wanted }] of state.updates) {
      const resultKey = resultKeyOf(step);
      const held = document.store.get(resultKey);
      const isTakenOver = held?.status === 'running' && held.key === key;
      const isCurrent = overview.errors === 0 && key === keyFor(resultKey, overview);
      if (isCurrent && this.workspace.settings.live && !isTakenOver) continue;
      wanted.abort();
      state.updates.delete(step);
    }
    // A run that the user asks for is timed afresh.
    for (const step of state.tooCostly.keys())
      if (document.store.get(resultKeyOf(step))?.status === 'running') state.tooCostly.delete(step);

    for (const step of this.dueSteps(document).filter(each => !state.updates.has(each))) {
      // The search goes last, so that it takes no core from the figures on show.
      if (step === 'search' && [...state.updates.values()].some(({ wanted }) => !wanted.signal.aborted)) continue;
      if ((overview.plan?.cost ?? Infinity) >= (state.tooCostly.get(step) ?? Infinity)) continue;
      const update = { key: keyFor(resultKeyOf(step), overview)!, wanted: new AbortController() };
      state.updates.set(step, update);
      this.workspace.editor.background(this.carryOut(document, step, update, state));
    }
    if (!this.isPrimed && this.follows(document, 'prices')) this.workspace.editor.background(this.prime(document));
  }

  /** A worker's first job is several times slower than its next, and should not be the one that follows an edit. */
  private async prime(document: OpenDocument): Promise<void> {
    this.isPrimed = true;
    const { answer: market } = await document.askCurrent('market', undefined);
    const { engine, turns } = this.queues.headline;
    const signal = AbortSignal.timeout(QUICK_MS);
    if (!market || this.followed.get(document)?.updates.has('prices')) return;
    const options = {
      ...overridesForMarket(market, this.workspace.settings),
      threads: 1,
      pricing: firstPricings(market),
    };
    await turns.pass(signal, () => engine.run('welfare', market, options, { signal })).catch(() => undefined);
  }

  private async carryOut(document: OpenDocument, step: Step, update: Update, state: Followed): Promise<void> {
    const resultKey = resultKeyOf(step);
    const { wanted } = update;
    const isBlock = nameIn(resultKey, 'block') !== undefined;
    if (isBlock && !this.follows(document, 'prices')) {
      // In a slow market it is a run like any other, with its progress and Cancel.
      await this.runs.start(document, () => this.runs.changedBlocks(document).filter(each => each === resultKey), true);
      return;
    }
    if (step !== 'search') document.setUpdating(resultKey, true);
    wanted.signal.addEventListener('abort', () => {
      if (step !== 'search') document.setUpdating(resultKey, false);
      this.workspace.editor.refresh();
      this.runs.emit('change', document, resultKey);
    });
    const { engine, turns } =
      this.queues[step === 'search' ? step : step === 'prices' || isBlock ? 'headline' : 'others'];
    try {
      if (step === 'search' && (state.searchMs ?? Infinity) > GRACE_MS) await sleep(SEARCH_PAUSE_MS);
      if (!wanted.signal.aborted)
        await turns.pass(wanted.signal, () => this.attempt(document, step, update, state, engine));
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
    } finally {
      wanted.abort();
    }
  }

  private async attempt(
    document: OpenDocument,
    step: Step,
    update: Update,
    state: Followed,
    engine: Engine,
  ): Promise<void> {
    const { workspace, runs } = this;
    const [resultKey, wanted] = [resultKeyOf(step), update.wanted.signal];
    const { answer: market } = await document.askCurrent('market', undefined);
    if (!market || wanted.aborted) return;

    const [earlier, cost] = [document.store.get(resultKey), document.overview.plan?.cost ?? Infinity];
    let estimate: Computation | undefined;
    const onResult = (computation: Computation, isFinal: boolean): void => {
      if (wanted.aborted) return;
      if (!isFinal) estimate = computation;
      runs.show(document, resultKey, computation);
      workspace.editor.refresh();
    };
    const request = { step, key: update.key, market, settings: workspace.settings, earlier, engine, wanted, onResult };
    if (await performStep(request, runs.cache)) state.tooCostly.set(step, cost);
    // A first estimate is no place to stop.
    if (earlier && estimate && document.store.get(resultKey) === estimate) runs.show(document, resultKey, earlier);
    if (!this.isClosed) engine.warm();
  }
}
