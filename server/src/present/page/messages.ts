import type { MainFigures } from '../pricings';
import type { NameKind } from '../tables/table';

/** What the page asks of the editor that hosts it. Prices are by item index. */
export type PageMessage =
  | { type: 'ready' }
  | { type: 'reveal'; kind: NameKind; name: string }
  | { type: 'copy'; text: string }
  | { type: 'save'; fileName: string; text: string }
  | { type: 'savePage' }
  | { type: 'set'; values: Record<string, string> }
  | { type: 'tryPrices'; prices: number[] }
  | { type: 'insertPrices'; prices: number[] }
  | { type: 'recompute' }
  | { type: 'cancel' };

/** The figures of prices that the reader tries, in words; or why there are none. */
export type TriedFigures = MainFigures | { error: string };

export type PanelMessage =
  | { type: 'stale'; stale: boolean }
  /** A whole new page, of which the old one takes over the content. */
  | { type: 'page'; html: string }
  /** Replaces the page's `running` lines. */
  | { type: 'progress'; running: string[] }
  /** Answers `tryPrices`. While one is being computed, only the latest of those that follow is kept. */
  | { type: 'tried'; prices: number[]; figures: TriedFigures }
  /** For the page to keep under `panel` in its webview state, from which the editor restores it after a reload. */
  | { type: 'remember'; panel: unknown };
