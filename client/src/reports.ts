import * as vscode from 'vscode';
import { State, type LanguageClient } from 'vscode-languageclient/node';
import { MESSAGES, type PageKind, type ReportUpdate } from '../../server/src/lsp/protocol';
import { Panel, type PanelState, TITLES } from './panel';

const VIEW_TYPE = 'pricelens.report';
const WEBVIEW = { enableScripts: true, localResourceRoots: [] };

/** Resolves with whether the document could be opened. It gets no tab. */
function openUnseen(uri: string): Thenable<boolean> {
  return vscode.workspace.openTextDocument(vscode.Uri.parse(uri)).then(
    () => true,
    () => false,
  );
}

/** The open panels. A document has at most one report and one sweep. */
export class Reports implements vscode.Disposable {
  private readonly panels = new Set<Panel>();
  private readonly listeners: vscode.Disposable[];

  constructor(private readonly server: LanguageClient) {
    this.listeners = [
      server.onNotification(MESSAGES.report, (update: ReportUpdate) => this.update(update)),
      // A restarted server knows nothing of these pages, so it would never mark them.
      server.onDidChangeState(({ newState }) => {
        if (newState === State.Stopped) for (const panel of this.panels) panel.update({ stale: true, running: [] });
      }),
      // A panel goes on following its file when the file's tab is closed or replaced.
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        if (uri.scheme === 'file' && this.find(uri.toString())) void openUnseen(uri.toString());
      }),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (view, saved?: { panel?: PanelState }) => this.restore(view, saved?.panel),
      }),
    ];
  }

  /** The document whose panel has the focus. */
  activeSource(): string | undefined {
    return [...this.panels].find(({ view }) => view.active)?.state.uri;
  }

  /** The panels stay, for the editor to restore. */
  dispose(): void {
    for (const listener of this.listeners) listener.dispose();
  }

  private find(uri: string, kind?: PageKind): Panel | undefined {
    return [...this.panels].find(({ state }) => state.uri === uri && (!kind || state.kind === kind));
  }

  private update(update: ReportUpdate): void {
    const { uri, kind = 'report', show } = update;
    const known = this.find(uri, kind);
    if (show && known && !known.view.visible) known.view.reveal(undefined, true);
    (known ?? (show ? this.create({ uri, kind }) : undefined))?.update(update);
  }

  private create(state: PanelState): Panel {
    const viewColumn = this.find(state.uri)?.view.viewColumn ?? vscode.ViewColumn.Beside;
    const options = { ...WEBVIEW, enableFindWidget: true };
    const place = { viewColumn, preserveFocus: true };
    return this.add(vscode.window.createWebviewPanel(VIEW_TYPE, TITLES[state.kind], place, options), state);
  }

  private add(view: vscode.WebviewPanel, state: PanelState): Panel {
    const panel = new Panel(view, state, this.server);
    view.onDidDispose(() => {
      this.panels.delete(panel);
      if (this.server.isRunning()) void this.server.sendNotification(MESSAGES.reportClosed, panel.state);
    });
    this.panels.add(panel);
    return panel;
  }

  /** The server has kept the results, so this seldom computes anything. */
  private async restore(view: vscode.WebviewPanel, state?: PanelState): Promise<void> {
    if (!state || this.find(state.uri, state.kind)) return void view.dispose();
    view.webview.options = WEBVIEW;
    const panel = this.add(view, state);
    if (!(await openUnseen(state.uri))) return panel.update({ placeholder: 'The file can no longer be opened.' });
    panel.update({ placeholder: `Once the file is free of errors, open its ${state.kind} again.` });
    await panel.recompute();
  }
}
