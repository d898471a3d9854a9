import type { NameKind } from '../tables/table';

/** What the page asks of the editor that hosts it. */
export type PageMessage =
  | { type: 'ready' }
  | { type: 'reveal'; kind: NameKind; name: string }
  | { type: 'copy'; text: string }
  | { type: 'save'; fileName: string; text: string }
  | { type: 'set'; values: Record<string, string> }
  | { type: 'recompute' };

/** `page` is a whole new page, of which the old one takes over the content. */
export type PanelMessage = { type: 'stale'; stale: boolean } | { type: 'page'; html: string };
