import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { LRUCache } from 'lru-cache';
import type { Computation, ResultKey } from '../ide/results/store';
import { bundlePath } from '../workers/bundles';

const MOST_RESULTS = 200;
const MOST_BYTES = 20e6;
const SAVE_DELAY_MS = 1000;

/** What says whether a result holds for a document. */
export interface ResultLabel extends Pick<Computation, 'key' | 'request'> {
  resultKey: ResultKey;
}

interface Entry extends ResultLabel {
  bytes: Uint8Array;
}

const idOf = ({ resultKey, key, request }: ResultLabel): string => JSON.stringify([resultKey, key, request]);

/** Another build of the engine may give other figures, or records of another shape. */
function buildStamp(): string {
  const { size, mtimeMs } = statSync(bundlePath('worker'));
  return `${size} ${mtimeMs}`;
}

/**
 * The latest finished results, by the meaning of their markets, so that they outlive their documents. Given a folder,
 * they outlive the server too. Whatever goes wrong with the file costs only a computation, so it is passed over.
 */
export class ResultCache {
  private readonly entries = new LRUCache<string, Entry>({
    max: MOST_RESULTS,
    maxSize: MOST_BYTES,
    sizeCalculation: ({ bytes }) => bytes.length,
  });
  private timer?: NodeJS.Timeout;

  constructor(private readonly folder?: string) {
    if (folder === undefined) return;
    try {
      const { build, entries } = deserialize(readFileSync(join(folder, 'results')));
      if (build === buildStamp()) for (const entry of entries) this.entries.set(idOf(entry), entry);
    } catch {
      this.entries.clear();
    }
  }

  /** The most recent first. */
  labels(): ResultLabel[] {
    return [...this.entries.values()];
  }

  get(label: ResultLabel): Computation | undefined {
    const entry = this.entries.get(idOf(label));
    return entry && (deserialize(entry.bytes) as Computation);
  }

  keep(resultKey: ResultKey, computation: Computation): void {
    const label = { resultKey, key: computation.key, request: computation.request };
    this.entries.set(idOf(label), { ...label, bytes: serialize(computation) });
    if (this.folder !== undefined) this.timer ??= setTimeout(() => this.save(), SAVE_DELAY_MS);
  }

  /** Writes out what has been kept since the last time. */
  save(): void {
    if (this.folder === undefined || !this.timer) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    const draft = join(this.folder, `results.${process.pid}`);
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(draft, serialize({ build: buildStamp(), entries: [...this.entries.rvalues()] }));
      renameSync(draft, join(this.folder, 'results'));
    } catch {
      // The results are still in memory.
    }
  }
}
