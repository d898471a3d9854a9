import type { TextEdit } from 'vscode-languageserver';
import { escapeTerminal } from '../present/escape';
import type { Revision } from './analysis/messages';
import type { OpenDocument } from './document';
import type { Editor } from './editor';

/** How long the editor may take to tell of an edit that it has made. */
const ECHO_MS = 2000;

/**
 * As one step for Undo. An editor that knows of versions refuses the edits if the text has moved on from `source`. It
 * may answer before it sends the new text, so this waits for both.
 */
export async function applyEdits(
  editor: Editor,
  document: OpenDocument,
  source: Revision,
  label: string,
  edits: TextEdit[],
): Promise<boolean> {
  const { uri, version } = source;
  const { applied } = await editor.connection.workspace.applyEdit({
    label,
    edit: editor.capabilities.workspace?.workspaceEdit?.documentChanges
      ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
      : { changes: { [uri]: edits } },
  });
  if (applied) await document.changedFrom(version, ECHO_MS);
  return applied;
}

/** The latest change of values for each document. */
const writing = new WeakMap<OpenDocument, Promise<unknown>>();

async function write(editor: Editor, document: OpenDocument, values: Record<string, string>): Promise<boolean> {
  const { source, answer: edits } = await document.askCurrent('parameterEdits', values);
  if (!edits) return false;
  if ('missing' in edits) {
    editor.warn(`Nothing was changed: the file has no parameter ${escapeTerminal(edits.missing)}.`);
    return false;
  }
  if (edits.every(({ range, newText }) => document.text.getText(range) === newText)) return false;
  if (!(await applyEdits(editor, document, source, 'Set parameters', edits))) {
    if (document.text.version !== source.version) return write(editor, document, values);
    editor.warn('Nothing was changed: the editor refused the edit.');
    return false;
  }
  return true;
}

/**
 * Writes values into the `let` statements, which are found by name in the text as it is now. Calls take turns, so that
 * a double click does not place its second edit by the text from before the first. True if the text has changed.
 */
export function setParameters(
  editor: Editor,
  document: OpenDocument,
  values: Record<string, string>,
): Promise<boolean> {
  const turn = (): Promise<boolean> => write(editor, document, values);
  const written = (writing.get(document) ?? Promise.resolve()).then(turn, turn);
  writing.set(document, written);
  return written;
}
