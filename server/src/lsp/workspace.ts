import { EventEmitter } from 'node:events';
import { dirname, posix } from 'node:path';
import type { InitializeParams, WorkspaceFolder } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { DataAccess } from '../api/data-access';
import { URI } from 'vscode-uri';
import type { ResultsView } from '../ide/results/store';
import { AnalysisWorker } from './analysis/analysis-worker';
import type { Checked } from './analysis/messages';
import { OpenDocument, type DocumentHost } from './document';
import type { Editor } from './editor';
import { MESSAGES, type StartOptions } from './protocol';
import { readSettings, type EditorSettings } from './settings';

/** Polling works in every editor, outside the workspace, and for a file that does not exist yet. */
const DATA_POLL_MS = 500;

export function pathOf(uri: string): string | undefined {
  return uri.startsWith('file:') ? URI.parse(uri).fsPath : undefined;
}

export const fileNameOf = (uri: string): string => posix.basename(URI.parse(uri).path);

/** The open documents, and the settings, folders and trust that they share. */
export class Workspace
  extends EventEmitter<Record<'checked' | 'saved' | 'closed', [OpenDocument]> & { configured: [] }>
  implements DocumentHost
{
  readonly analysts = { quick: new AnalysisWorker(true), heavy: new AnalysisWorker(false) };
  readonly documents = new Map<string, OpenDocument>();
  settings!: EditorSettings;
  private folders: string[];
  private trusted: boolean;
  private readonly samples?: string;
  private readonly complaints = new Set<string>();

  constructor(
    readonly editor: Editor,
    params: InitializeParams,
  ) {
    super();
    const options: StartOptions = params.initializationOptions ?? {};
    this.folders = params.workspaceFolders?.map(({ uri }) => uri) ?? (params.rootUri ? [params.rootUri] : []);
    this.trusted = options.trusted !== false;
    this.samples = options.samples;
    this.configure(options.settings);
    this.listen();
  }

  view(document: OpenDocument): ResultsView {
    return document.view(this.settings.digits);
  }

  accessFor(uri: string): DataAccess {
    const path = pathOf(uri);
    const folders = this.folders.flatMap(folder => pathOf(folder) ?? []);
    const directory = path === undefined ? folders[0] : dirname(path);
    // A sample comes with its data.
    const own = this.samples !== undefined && directory === pathOf(this.samples) ? [directory!] : [];
    return { directory, confinedTo: this.trusted ? undefined : [...folders, ...own] };
  }

  onChecked(document: OpenDocument, { diagnostics }: Checked): void {
    const { uri, version } = document.source;
    this.editor.background(this.editor.connection.sendDiagnostics({ uri, version, diagnostics }));
    this.emit('checked', document);
  }

  changeFolders(added: WorkspaceFolder[], removed: WorkspaceFolder[]): void {
    const kept = this.folders.filter(folder => !removed.some(({ uri }) => uri === folder));
    this.folders = [...kept, ...added.map(({ uri }) => uri)];
    this.recheckAll();
  }

  configure(section: unknown): void {
    const before = this.settings as EditorSettings | undefined;
    this.settings = readSettings(section, complaint => {
      if (!this.complaints.has(complaint)) this.editor.warn(complaint);
      this.complaints.add(complaint);
    });
    if (before?.epsilon !== this.settings.epsilon || before?.zeta !== this.settings.zeta) this.recheckAll();
    this.emit('configured');
  }

  private listen(): void {
    const { connection } = this.editor;
    connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
      this.close(uri);
      this.documents.set(uri, new OpenDocument(TextDocument.create(uri, languageId, version, text), this));
    });
    connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
      if (contentChanges.length > 0) this.documents.get(uri)?.change(contentChanges, version);
    });
    connection.onDidSaveTextDocument(({ textDocument: { uri } }) => {
      const document = this.documents.get(uri);
      if (document) this.emit('saved', document);
    });
    connection.onDidCloseTextDocument(({ textDocument: { uri } }) => this.close(uri));
    connection.onNotification(MESSAGES.trusted, () => {
      this.trusted = true;
      this.recheckAll();
    });
    const lookAtData = (): void => this.documents.forEach(document => document.recheckIfDataChanged());
    connection.onDidChangeWatchedFiles(lookAtData);
    setInterval(lookAtData, DATA_POLL_MS).unref();
  }

  private close(uri: string): void {
    const document = this.documents.get(uri);
    if (!document) return;
    this.documents.delete(uri);
    document.close();
    this.emit('closed', document);
    this.editor.background(this.editor.connection.sendDiagnostics({ uri, diagnostics: [] }));
  }

  private recheckAll(): void {
    this.documents.forEach(document => document.recheck());
  }
}

/** Editors either send their settings along with the news of a change, or wait to be asked. */
export function followSettings(workspace: Workspace): void {
  const { editor } = workspace;
  const { connection, capabilities } = editor;
  const adopt = async (sent?: unknown): Promise<void> => {
    const section =
      sent ?? (capabilities.workspace?.configuration ? await connection.workspace.getConfiguration('pricelens') : null);
    if (section === null || section === undefined) return;
    workspace.configure(section);
    editor.refresh();
  };
  editor.background(adopt());
  connection.onDidChangeConfiguration(({ settings }) => editor.background(adopt(settings?.pricelens)));
  if (capabilities.workspace?.workspaceFolders)
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => workspace.changeFolders(added, removed));
}
