import { homedir } from 'node:os';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { COMMANDS } from '../../server/src/ide/commands';
import { MESSAGES, type Located, type Name, type PageKind, type ReportUpdate } from '../../server/src/lsp/protocol';
import { escapeHtml } from '../../server/src/present/escape';
import type { PageMessage, PanelMessage, TriedFigures } from '../../server/src/present/page/messages';

/** What a panel shows: enough to draw it again after the window is reloaded. */
export interface PanelState {
  uri: string;
  kind: PageKind;
  over?: string[];
}

export const TITLES: Record<PageKind, string> = { report: 'Report', sweep: 'Sweep' };

const nameOf = (source: string): string => posix.basename(vscode.Uri.parse(source).path);

function placeholderPage(text: string): string {
  return `<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'"></head>
<body><p role="status">${escapeHtml(text)}</p></body></html>`;
}

/** One report or sweep. The server draws the page and says when it is stale; this carries out what the page asks. */
export class Panel {
  /** The latest page, and the latest progress if that is newer. */
  private html?: string;
  private running?: string[];
  private stale = false;
  private pricesToTry?: number[];
  private isTrying = false;
  private readonly closing = new vscode.CancellationTokenSource();

  constructor(
    readonly view: vscode.WebviewPanel,
    readonly state: PanelState,
    private readonly server: LanguageClient,
  ) {
    view.webview.onDidReceiveMessage((message: PageMessage) => this.report(this.handle(message)));
    // A hidden panel is loaded again when it comes back, and must not start from an old page.
    view.onDidChangeViewState(() => {
      if (!view.visible && this.html !== undefined) view.webview.html = this.html;
    });
    view.onDidDispose(() => this.closing.cancel());
  }

  update({ html, placeholder, stale, over, running, file, movedTo }: Partial<ReportUpdate>): void {
    const { view, state } = this;
    if (html !== undefined) {
      // Loading a page afresh would flicker, and lose the reader's place.
      if (this.html !== undefined && view.visible) this.post({ type: 'page', html });
      else view.webview.html = html;
      [this.html, this.running] = [html, undefined];
    } else if (placeholder !== undefined && this.html === undefined) view.webview.html = placeholderPage(placeholder);

    Object.assign(state, { uri: movedTo ?? state.uri, over: over ?? state.over });
    [this.stale, this.running] = [stale ?? this.stale, running ?? this.running];
    view.title = `${TITLES[state.kind]}: ${nameOf(state.uri)}${this.stale && this.html !== undefined ? ' (stale)' : ''}`;
    this.post({ type: 'stale', stale: this.stale });
    this.post({ type: 'remember', panel: state });
    if (this.running) this.post({ type: 'progress', running: this.running });
    if (file !== undefined)
      this.report(save(state.uri, `${nameOf(state.uri).replace(/\.auction$/, '')}-${state.kind}.html`, file));
  }

  /** Has the server compute what the page lacks, and draw it. */
  async recompute(): Promise<void> {
    const { uri, kind, over = [] } = this.state;
    await vscode.commands.executeCommand(kind === 'sweep' ? COMMANDS.sweep : COMMANDS.openReport, uri, ...over);
  }

  private post(message: PanelMessage): void {
    if (!this.closing.token.isCancellationRequested) void this.view.webview.postMessage(message);
  }

  private report(work: Promise<unknown>): void {
    work.catch((error: Error) => void vscode.window.showErrorMessage(error.message));
  }

  private async handle(message: PageMessage): Promise<unknown> {
    const { uri, kind } = this.state;
    const { executeCommand } = vscode.commands;
    switch (message.type) {
      case 'ready': {
        const { html, running } = this;
        return this.update({ html: html === this.view.webview.html ? undefined : html, running });
      }
      case 'reveal':
        return this.reveal({ uri, kind: message.kind, name: message.name });
      case 'copy':
        await vscode.env.clipboard.writeText(message.text);
        return vscode.window.setStatusBarMessage('Table copied', 3000);
      case 'save':
        return save(uri, message.fileName, message.text);
      case 'savePage':
        return executeCommand(COMMANDS.saveReport, uri, kind);
      case 'cancel':
        return executeCommand(COMMANDS.cancel, uri);
      case 'tryPrices':
        return this.tryPrices(message.prices);
      case 'insertPrices':
        await showSource(uri);
        return executeCommand(COMMANDS.insertPrices, uri, message.prices);
      case 'set':
        // The focus stays on the chart, so that the arrow keys can go on to the next point.
        await showSource(uri, { preserveFocus: true });
        return executeCommand(COMMANDS.setParameters, uri, message.values);
      case 'recompute':
        await showSource(uri, { preserveFocus: true });
        return this.recompute();
    }
  }

  /** One at a time. Of those that arrive meanwhile, only the latest is worth computing. */
  private async tryPrices(latest: number[]): Promise<void> {
    this.pricesToTry = latest;
    if (this.isTrying) return;
    this.isTrying = true;
    const { token } = this.closing;
    while (this.pricesToTry && !token.isCancellationRequested) {
      const prices = this.pricesToTry;
      this.pricesToTry = undefined;
      const figures = await this.server
        .sendRequest<TriedFigures>(MESSAGES.tryPrices, { uri: this.state.uri, prices }, token)
        .catch(({ message }: Error) => ({ error: message }));
      this.post({ type: 'tried', prices, figures });
    }
    this.isTrying = false;
  }

  private async reveal(name: Name): Promise<void> {
    const editor = await showSource(name.uri);
    const found = await this.server.sendRequest<Located>(MESSAGES.locate, name);
    if (!found) {
      vscode.window.setStatusBarMessage('The file no longer declares that name', 3000);
      return;
    }
    const range = this.server.protocol2CodeConverter.asRange(found);
    editor.selection = new vscode.Selection(range.start, range.end);
    editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }
}

async function showSource(uri: string, options: vscode.TextDocumentShowOptions = {}): Promise<vscode.TextEditor> {
  const shown = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri);
  const viewColumn = shown?.viewColumn ?? vscode.ViewColumn.One;
  return vscode.window.showTextDocument(vscode.Uri.parse(uri), { ...options, viewColumn });
}

async function save(source: string, fileName: string, text: string): Promise<void> {
  const uri = vscode.Uri.parse(source);
  const folder =
    uri.scheme === 'file'
      ? vscode.Uri.joinPath(uri, '..')
      : (vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(homedir()));
  const target = await vscode.window.showSaveDialog({
    defaultUri: vscode.Uri.joinPath(folder, posix.basename(fileName)),
  });
  if (target) await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(text));
}
