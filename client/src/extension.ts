import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { MESSAGES, OPEN_MANUAL, type Place, type Question, type StartOptions } from '../../server/src/lsp/protocol';
import { importMarket } from './import';
import { openManual } from './manual';
import { LANGUAGE, newMarket, openSample, sampleCopies, SCHEMES } from './markets';
import { Reports } from './reports';
import { showHeadlines } from './status';
import { withTarget } from './target';

let client: LanguageClient | undefined;

async function showHover({ uri, position }: Place): Promise<void> {
  const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri);
  if (!editor) return;
  const cursor = new vscode.Range(position.line, position.character, position.line, position.character);
  await vscode.window.showTextDocument(editor.document, { viewColumn: editor.viewColumn, selection: cursor });
  await vscode.commands.executeCommand('editor.action.showHover', { focus: 'noAutoFocus' });
}

async function choose({ prompt, choices }: Question): Promise<string | null> {
  return (await vscode.window.showQuickPick(choices, { placeHolder: prompt }))?.label ?? null;
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = new LanguageClient(
    'pricelens',
    'PriceLens',
    { module: context.asAbsolutePath('dist/server.cjs'), transport: TransportKind.stdio },
    {
      documentSelector: SCHEMES.map(scheme => ({ scheme, language: LANGUAGE })),
      initializationOptions: (): StartOptions => ({
        shell: true,
        trusted: vscode.workspace.isTrusted,
        samples: sampleCopies(context).toString(),
        storage: (context.storageUri ?? context.globalStorageUri).fsPath,
        settings: JSON.parse(JSON.stringify(vscode.workspace.getConfiguration('pricelens'))),
      }),
      markdown: { isTrusted: { enabledCommands: [OPEN_MANUAL] } },
      synchronize: { configurationSection: 'pricelens' },
      middleware: { executeCommand: (command, args, next) => withTarget(command, args, next, reports.activeSource()) },
    },
  );
  const reports: Reports = new Reports(server);
  context.subscriptions.push(
    reports,
    showHeadlines(server),
    server.onNotification(MESSAGES.showHover, showHover),
    server.onRequest(MESSAGES.choose, choose),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.sendNotification(MESSAGES.trusted)),
    vscode.commands.registerCommand('pricelens.newMarket', () => newMarket(context)),
    vscode.commands.registerCommand('pricelens.openSample', (name?: unknown) => openSample(context, name)),
    vscode.commands.registerCommand(OPEN_MANUAL, (page?: unknown) => openManual(context, page)),
    vscode.commands.registerCommand('pricelens.import', importMarket),
  );
  client = server;
  // Starting registers the server's commands, one of which may be what woke the extension.
  await server.start();
}

export function deactivate(): Promise<void> | undefined {
  return client?.stop();
}
