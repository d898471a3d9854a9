import * as vscode from 'vscode';
import { COMMANDS } from '../../server/src/ide/commands';
import { LANGUAGE, SCHEMES } from './markets';

type Next = (command: string, args: unknown[]) => vscode.ProviderResult<unknown>;

function marketInView(): vscode.Uri | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const documents = editors.flatMap(editor => editor?.document ?? []);
  return documents.find(({ languageId, uri }) => languageId === LANGUAGE && SCHEMES.includes(uri.scheme))?.uri;
}

/** A lens names its document. A menu passes a `Uri`; a key, the palette and the walkthrough pass nothing. */
export function withTarget(command: string, args: unknown[], next: Next, reportSource?: string): unknown {
  const [first] = args;
  if (typeof first === 'string' || command === COMMANDS.importFiles) return next(command, args);
  const uri = first instanceof vscode.Uri && SCHEMES.includes(first.scheme) ? first : (reportSource ?? marketInView());
  if (uri) return next(command, [uri.toString()]);
  void vscode.window.showInformationMessage('Open an .auction file first.', 'Open sample').then(answer => {
    if (answer) void vscode.commands.executeCommand('pricelens.openSample');
  });
  return undefined;
}
