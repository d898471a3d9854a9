import { Console } from 'node:console';
import { createConnection, TextDocumentSyncKind, type InitializeResult } from 'vscode-languageserver/node';
import { version } from '../../../package.json';
import { COMMANDS } from '../ide/commands';
import { serveCommands } from './commands';
import { EDITING_CAPABILITIES, serveEditing } from './editing';
import { Editor } from './editor';
import { serveFigures } from './figures';
import { Live } from './live';
import { Pages } from './pages';
import type { StartOptions } from './protocol';
import { ResultCache } from './result-cache';
import { Runs } from './runs';
import { serveTrials } from './try-prices';
import { followSettings, Workspace } from './workspace';

/** Serves one editor over standard input and output, and ends the process when the editor leaves. */
export function startServer(): void {
  globalThis.console = new Console(process.stderr);
  const connection = createConnection(process.stdin, process.stdout);

  connection.onInitialize((params): InitializeResult => {
    const options: StartOptions = params.initializationOptions ?? {};
    const editor = new Editor(connection, params.capabilities, options.shell === true);
    const workspace = new Workspace(editor, params);
    const runs = new Runs(workspace, new ResultCache(options.storage));
    const live = new Live(workspace, runs);
    const pages = new Pages(workspace, runs, live);
    serveEditing(workspace);
    serveCommands(workspace, runs, live, pages, serveFigures(workspace, runs));
    serveTrials(workspace, live);
    connection.onInitialized(() => followSettings(workspace));
    connection.onShutdown(async () => void (await Promise.all([live.close(), runs.close()])));
    return {
      serverInfo: { name: 'PriceLens', version },
      capabilities: {
        ...EDITING_CAPABILITIES,
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: { includeText: false } },
        codeLensProvider: { resolveProvider: false },
        inlayHintProvider: true,
        hoverProvider: true,
        executeCommandProvider: { commands: Object.values(COMMANDS) },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  });
  connection.listen();
}

// The extension starts this file as a program; the command line loads it and calls `startServer`.
if (require.main === module) startServer();
