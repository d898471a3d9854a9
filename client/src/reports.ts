import { homedir } from 'node:os';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { State, type LanguageClient } from 'vscode-languageclient/node';
import { COMMANDS } from '../../server/src/ide/commands';
import { MESSAGES, type Located, type Name, type PageKind, type ReportUpdate } from '../../server/src/lsp/protocol';
import { escapeHtml } from '../../server/src/present/escape';
import type { PanelMessage, PageMessage } from '../../server/src/present/page/messages';

interface Report {
  uri: string;
  kind: PageKind;
  panel: vscode.WebviewPanel;
  /** The latest page. */
  html?: string;
  over?: string[];
  stale: boolean;
}

const TITLES: Record<PageKind, string> = { report: 'Report', sweep: 'Sweep' };

const keyOf = (uri: string, kind: PageKind): string => `${kind} ${uri}`;
const post = ({ panel }: Report, message: PanelMessage): void => void panel.webview.postMessage(message);

function placeholderPage(text: string): string {
  return `<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'"></head>
<body><p role="status">${escapeHtml(text)}</p></body></html>`;
}

const nameOf = (source: string): string => posix.basename(vscode.Uri.parse(source).path);

/** The panels of each document: its report and its sweep. The server draws the page and says when it is stale. */
export class Reports implements vscode.Disposable {
  private readonly open = new Map<string, Report>();
  private readonly listeners: vscode.Disposable[];

  constructor(private readonly server: LanguageClient) {
    this.listeners = [
      server.onNotification(MESSAGES.report, (update: ReportUpdate) => this.update(update)),
      // A restarted server knows nothing of these pages, so it would never mark them.
      server.onDidChangeState(({ newState }) => {
        if (newState !== State.Stopped) return;
        for (const { uri, kind } of this.open.values()) this.update({ uri, kind, stale: true });
      }),
    ];
  }

  /** The document whose panel has the focus. */
  activeSource(): string | undefined {
    return [...this.open.values()].find(({ panel }) => panel.active)?.uri;
  }

  dispose(): void {
    for (const listener of this.listeners) listener.dispose();
    for (const { panel } of [...this.open.values()]) panel.dispose();
  }

  private update({ uri, kind = 'report', show, html, placeholder, stale, over }: ReportUpdate): void {
    const known = this.open.get(keyOf(uri, kind));
    if (show) known?.panel.reveal(undefined, true);
    const report = known ?? (show ? this.create(uri, kind) : undefined);
    if (!report) return;
    const { panel } = report;
    if (html !== undefined) {
      // Loading a page afresh would flicker, and lose the reader's place.
      if (report.html !== undefined && panel.visible) post(report, { type: 'page', html });
      else panel.webview.html = html;
      report.html = html;
    } else if (placeholder !== undefined && report.html === undefined)
      panel.webview.html = placeholderPage(placeholder);

    report.over = over ?? report.over;
    report.stale = stale ?? report.stale;
    panel.title = `${TITLES[kind]}: ${nameOf(uri)}${report.stale && report.html !== undefined ? ' (stale)' : ''}`;
    post(report, { type: 'stale', stale: report.stale });
  }

  private create(uri: string, kind: PageKind): Report {
    const options = { enableScripts: true, enableFindWidget: true, localResourceRoots: [] };
    const sibling = [...this.open.values()].find(other => other.uri === uri);
    const place = { viewColumn: sibling?.panel.viewColumn ?? vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel('pricelens.report', TITLES[kind], place, options);
    const report: Report = { uri, kind, panel, stale: false };
    panel.webview.onDidReceiveMessage((message: PageMessage) =>
      this.handle(report, message).catch((error: Error) => {
        void vscode.window.showErrorMessage(error.message);
      }),
    );
    // A hidden panel is loaded again when it comes back, and must not start from an old page.
    panel.onDidChangeViewState(() => {
      if (!panel.visible && report.html !== undefined) panel.webview.html = report.html;
    });
    panel.onDidDispose(() => {
      this.open.delete(keyOf(uri, kind));
      if (this.server.isRunning()) void this.server.sendNotification(MESSAGES.reportClosed, { uri, kind });
    });
    this.open.set(keyOf(uri, kind), report);
    return report;
  }

  private async handle(report: Report, message: PageMessage): Promise<void> {
    const { uri, kind, html, over = [] } = report;
    switch (message.type) {
      case 'ready':
        return this.update({ uri, kind, html: html === report.panel.webview.html ? undefined : html });
      case 'reveal':
        return this.reveal({ uri, kind: message.kind, name: message.name });
      case 'copy':
        await vscode.env.clipboard.writeText(message.text);
        vscode.window.setStatusBarMessage('Table copied', 3000);
        return;
      case 'save':
        return save(uri, message.fileName, message.text);
      case 'set':
        // The focus stays on the chart, so that the arrow keys can go on to the next point.
        await showSource(uri, { preserveFocus: true });
        return vscode.commands.executeCommand(COMMANDS.setParameters, uri, message.values);
      case 'recompute':
        await showSource(uri, { preserveFocus: true });
        await vscode.commands.executeCommand(kind === 'sweep' ? COMMANDS.sweep : COMMANDS.openReport, uri, ...over);
    }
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
