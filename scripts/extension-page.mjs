// The page that VS Code shows for the extension. It resolves no relative address, and runs no `command:` link of an
// extension that is not built in. It does show a picture that is given as data.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

/** The page at `path`, with its PNG pictures inside it. */
export function extensionPage(path) {
  return readFileSync(path, 'utf8').replace(/(!?)(\[[^\]]*\])\(([^)]*)\)/g, (link, isPicture, label, target) => {
    if (target.startsWith('https://')) return link;
    if (!isPicture || !target.endsWith('.png')) throw new Error(`${link} would be dead on the extension's page.`);
    return `!${label}(data:image/png;base64,${readFileSync(resolve(dirname(path), target), 'base64')})`;
  });
}
