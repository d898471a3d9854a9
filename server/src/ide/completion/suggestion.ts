import type { CompletionItemKind } from 'vscode-languageserver-types';

/** A completion before it is placed. Suggestions are offered in the order made. */
export interface Suggestion {
  label: string;
  kind: CompletionItemKind;
  /** What is inserted, if not the label. */
  text?: string;
  /** Takes the place of `text` in editors that have snippets. */
  snippet?: string;
  /** What typing is matched against, if not the label. */
  filter?: string;
  detail?: string;
  documentation?: string;
}

export function escapeSnippet(text: string): string {
  return text.replace(/[$}\\]/g, '\\$&');
}
