import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { URI } from 'vscode-uri';
import type { Editor } from './editor';
import type { PageKind } from './protocol';

let folder: string | undefined;

/** For an editor with no panels. The file lasts as long as the server does. */
export async function openAsFile(editor: Editor, kind: PageKind, title: string, html: string): Promise<void> {
  if (folder === undefined) {
    const made = (folder = mkdtempSync(join(tmpdir(), 'pricelens-')));
    process.on('exit', () => rmSync(made, { recursive: true, force: true }));
  }
  const stem = title.replace(/[^\p{L}\p{N}._-]/gu, '_');
  const path = join(folder, `${stem}${kind === 'report' ? '' : `.${kind}`}.html`);
  writeFileSync(path, html);
  if (!(await editor.show({ uri: URI.file(path).toString(), external: true }))) editor.say(`The ${kind} is at ${path}`);
}
