import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.cjs');

export const casePath = name => join(ROOT, 'server/test/cases', `${name}.auction`);

/** Runs the built command. Whatever the test is about, no run may show a stack trace. */
export function pricelens(args, options = {}) {
  const result = spawnSync(process.execPath, [CLI, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 100_000,
    ...options,
  });
  assert.doesNotMatch(String(result.stderr), /^\s+at .*:\d+/m);
  return result;
}

/** The JSON that a command prints, once it has ended with `status`. */
export function jsonOf(args, { status = 0, ...options } = {}) {
  const result = pricelens([...args, '--json'], options);
  assert.equal(result.status, status, result.stderr);
  return JSON.parse(result.stdout);
}

/** A temporary folder that lasts as long as the enclosing `describe`. */
export function scratchFolder() {
  let folder;
  before(() => {
    folder = mkdtempSync(join(tmpdir(), 'pricelens-'));
  });
  after(() => rmSync(folder, { recursive: true, force: true }));
  const path = name => join(folder, name);
  const write = (name, content) => {
    writeFileSync(path(name), content);
    return path(name);
  };
  return { path, write };
}

/** For a test of what Windows lacks: signals, `sh`, devices, modes, or symbolic links without special rights. */
export const itOnUnix = (...test) => (process.platform === 'win32' ? it.skip : it)(...test);

/** An environment in which the command meets a simulated Windows, the `faults` of faults.js, or both. */
export function simulating({ windows = false, faults }) {
  const preloads = [windows && 'windows.cjs', faults && 'faults.js'].filter(Boolean);
  const NODE_OPTIONS = preloads.map(name => `--import=${new URL(name, import.meta.url)}`).join(' ');
  return { ...process.env, NODE_OPTIONS, FAULTS: JSON.stringify(faults ?? []) };
}
