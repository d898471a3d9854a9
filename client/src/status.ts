import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { COMMANDS } from '../../server/src/ide/commands';
import { type Headline, MESSAGES } from '../../server/src/lsp/protocol';

/** Keeps the headline of the market that is being edited in the status bar. */
export function showHeadlines(server: LanguageClient): vscode.Disposable {
  const headlines = new Map<string, string>();
  const item = vscode.window.createStatusBarItem('headline', vscode.StatusBarAlignment.Left);
  item.name = 'PriceLens';
  item.tooltip = 'At the log-log prices, as shares of the optimum. Click for actions.';
  item.command = COMMANDS.showActions;
  const draw = (): void => {
    item.text = headlines.get(String(vscode.window.activeTextEditor?.document.uri)) ?? '';
    if (item.text) item.show();
    else item.hide();
  };
  return vscode.Disposable.from(
    item,
    vscode.window.onDidChangeActiveTextEditor(draw),
    server.onNotification(MESSAGES.headline, ({ uri, text }: Headline) => {
      if (text === undefined) headlines.delete(uri);
      else headlines.set(uri, text);
      draw();
    }),
    // A server that has stopped can no longer say that its figures are stale.
    server.onDidChangeState(() => {
      headlines.clear();
      draw();
    }),
  );
}
