// Builds the extension and packs it as a .vsix.
// usage: node scripts/package.mjs [OUT.vsix]
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createVSIX } from '@vscode/vsce';
import { build } from './build.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const { name, version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

await build();
await createVSIX({
  cwd: root,
  packagePath: process.argv[2] ? resolve(process.argv[2]) : join(root, `${name}-${version}.vsix`),
  dependencies: false, // they are in the bundles
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
