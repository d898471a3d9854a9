import * as vscode from 'vscode';

export const LANGUAGE = 'auction';
/** The documents that the server is told of. A `git:` document, for one, is an old version that has no folder. */
export const SCHEMES = ['file', 'untitled'];
const EXTENSION = '.auction';
const FIRST_SAMPLE = 'flea-market';

async function readText(uri: vscode.Uri): Promise<string> {
  return new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
}

/** Beside the walkthrough or the report when one of them has the focus, so that it stays in view. */
function freeColumn(): vscode.ViewColumn {
  const { activeTab } = vscode.window.tabGroups.activeTabGroup;
  const isPage = activeTab && (activeTab.input === undefined || activeTab.input instanceof vscode.TabInputWebview);
  return isPage ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
}

export async function openUntitled(content: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language: LANGUAGE, content });
  await vscode.window.showTextDocument(document, freeColumn());
}

export async function newMarket({ extensionUri }: vscode.ExtensionContext): Promise<void> {
  await openUntitled(await readText(vscode.Uri.joinPath(extensionUri, 'media', 'new-market.auction')));
}

async function chooseSample(folder: vscode.Uri, names: string[]): Promise<string | undefined> {
  const choices = await Promise.all(
    [FIRST_SAMPLE, ...names.filter(name => name !== FIRST_SAMPLE)].map(async label => ({
      label,
      detail: /^#\s*(.*)/.exec(await readText(vscode.Uri.joinPath(folder, label + EXTENSION)))?.[1],
    })),
  );
  return (await vscode.window.showQuickPick(choices, { placeHolder: 'Which sample?', matchOnDetail: true }))?.label;
}

export function sampleCopies({ globalStorageUri }: vscode.ExtensionContext): vscode.Uri {
  return vscode.Uri.joinPath(vscode.Uri.file(globalStorageUri.fsPath), 'samples');
}

/** Samples open as the user's own copies, with their data files beside them. Edits to a copy are kept. */
export async function openSample(context: vscode.ExtensionContext, wanted: unknown): Promise<void> {
  const { fs } = vscode.workspace;
  const shipped = vscode.Uri.joinPath(context.extensionUri, 'samples');
  const entries = (await fs.readDirectory(shipped)).map(([entry]) => entry).sort();
  const names = entries.filter(entry => entry.endsWith(EXTENSION)).map(entry => entry.slice(0, -EXTENSION.length));
  const name = names.find(candidate => candidate === wanted) ?? (await chooseSample(shipped, names));
  if (name === undefined) return;

  const copies = sampleCopies(context);
  await fs.createDirectory(copies);
  const present = new Set((await fs.readDirectory(copies)).map(([entry]) => entry));
  for (const entry of entries.filter(entry => !present.has(entry)))
    await copy(vscode.Uri.joinPath(shipped, entry), vscode.Uri.joinPath(copies, entry));

  const sample = vscode.Uri.joinPath(copies, name + EXTENSION);
  await vscode.window.showTextDocument(sample, { viewColumn: freeColumn(), preview: false });
}

/** `fs.copy` would keep the permissions of a read-only installation. */
async function copy(from: vscode.Uri, to: vscode.Uri): Promise<void> {
  const { fs } = vscode.workspace;
  if ((await fs.stat(from)).type !== vscode.FileType.Directory) return fs.writeFile(to, await fs.readFile(from));
  for (const [entry] of await fs.readDirectory(from))
    await copy(vscode.Uri.joinPath(from, entry), vscode.Uri.joinPath(to, entry));
}
