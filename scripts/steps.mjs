// What `npm start`, `npm test` and `prepare` share. It imports no package, since none may be installed yet.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = dirname(dirname(fileURLToPath(import.meta.url)));

export function readJson(path) {
  return JSON.parse(readFileSync(join(root, path), 'utf8'));
}

/** Runs a Node program in the project's folder, and ends this one if it fails. */
export function node(...words) {
  const { status } = spawnSync(process.execPath, words, { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

function npmPath() {
  if (process.env.npm_execpath) return process.env.npm_execpath;
  console.error('Run this through npm: `npm start` or `npm test`.');
  process.exit(2);
}

export function npm(...words) {
  node(npmPath(), ...words);
}

/** Runs package scripts side by side, and ends this program if one of them fails. */
export async function runTogether(...scripts) {
  const start = script =>
    spawn(process.execPath, [npmPath(), 'run', '--silent', script], { cwd: root, stdio: 'inherit' });
  const ends = await Promise.all(scripts.map(script => once(start(script), 'close')));
  if (ends.some(([status]) => status !== 0)) process.exit(1);
}

function isInstalled() {
  const { devDependencies } = readJson('package.json');
  const locked = existsSync(join(root, 'package-lock.json')) ? readJson('package-lock.json').packages : {};
  return Object.keys(devDependencies).every(name => {
    const manifest = `node_modules/${name}/package.json`;
    const wanted = locked[`node_modules/${name}`]?.version;
    return existsSync(join(root, manifest)) && (!wanted || readJson(manifest).version === wanted);
  });
}

export function install() {
  if (isInstalled()) return;
  // Under `npm install --global GIT-URL` npm hands its settings down, and they would send the packages elsewhere.
  npm(
    'ci',
    '--global=false',
    `--prefix=${root}`,
    '--include=dev',
    '--dry-run=false',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
  );
}
