// Builds the extension and packs it as a .vsix.
// usage: node scripts/package.mjs [OUT.vsix]
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { build } from './build.mjs';
import { extensionPage } from './extension-page.mjs';
import { readJson, root } from './steps.mjs';

const { name, version } = readJson('package.json');
// vsce takes a page only from inside the project, and packs it as readme.md. So `files` in package.json must not name
// README.md, which npm packs in any case.
const readmePath = `.cache/extension-page-${process.pid}.md`;

await build();
mkdirSync(join(root, '.cache'), { recursive: true });
writeFileSync(join(root, readmePath), extensionPage(join(root, 'media/extension-page.md')));
process.on('exit', () => rmSync(join(root, readmePath)));
await createVSIX({
  cwd: root,
  packagePath: process.argv[2] ? resolve(process.argv[2]) : join(root, `${name}-${version}.vsix`),
  readmePath,
  dependencies: false, // they are in the bundles
  allowMissingRepository: true,
  rewriteRelativeLinks: false, // with it, vsce refuses a picture that is given as data
});
