import type { WorkDoneProgressServerReporter } from 'vscode-languageserver';
import type { Computation } from '../ide/results/store';
import { progressTitle } from '../present/editor/titles';
import type { Editor } from './editor';

/** A run that is over sooner than this goes straight to its figures, with no flash of progress. */
const QUIET_MS = 150;

/** Editors put off redrawing lenses for as long as requests to do so keep coming. */
const INTERVAL_MS = 1000;

/** Keeps a run's lens and the editor's own progress display up to date. Returns the function that ends this. */
export function showProgress(
  editor: Editor,
  title: string,
  run: Computation<unknown>,
  cancel: () => void,
  onMove: () => void,
): () => void {
  let reporter: WorkDoneProgressServerReporter | undefined;
  let ended = false;
  let said: string | undefined;

  const tick = (): void => {
    const message = progressTitle(run.progress);
    if (message !== undefined && message !== said) {
      reporter?.report(message);
      editor.refresh();
      onMove();
    }
    said = message;
    timer = setTimeout(tick, INTERVAL_MS);
  };
  const begin = async (): Promise<void> => {
    editor.refresh();
    timer = setTimeout(tick, INTERVAL_MS);
    reporter = await editor.connection.window.createWorkDoneProgress();
    reporter.begin(title, undefined, progressTitle(run.progress), true);
    reporter.token.onCancellationRequested(cancel);
    if (ended) reporter.done();
  };
  let timer = setTimeout(() => editor.background(begin()), QUIET_MS);

  return () => {
    ended = true;
    clearTimeout(timer);
    reporter?.done();
  };
}
