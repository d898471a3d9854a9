import * as vscode from 'vscode';

const CONTENTS = 'README.md';

/**
 * Shows the bundled manual in the Markdown preview. `page` is a file of docs/, with or without a heading, as in
 * `glossary.md#pricings`. Any link can call a command, so whatever is not on the list of pages opens the contents.
 */
export async function openManual(context: vscode.ExtensionContext, page?: unknown): Promise<void> {
  const folder = vscode.Uri.joinPath(context.extensionUri, 'docs');
  const pages = (await vscode.workspace.fs.readDirectory(folder)).map(([name]) => name);
  const [name, fragment] = typeof page === 'string' ? page.split('#') : [''];
  const target =
    name.endsWith('.md') && pages.includes(name)
      ? vscode.Uri.joinPath(folder, name).with({ fragment })
      : vscode.Uri.joinPath(folder, CONTENTS);
  // The file that the reader is working on stays in view.
  const command = vscode.window.activeTextEditor ? 'markdown.showPreviewToSide' : 'markdown.showPreview';
  await vscode.commands.executeCommand(command, target);
}
