// Starts a real VS Code with the packaged extension installed, and a browser to look at it with.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

const QUIET = {
  'workbench.startupEditor': 'none',
  'workbench.enableExperiments': false,
  'workbench.tips.enabled': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'json.schemaDownload.enable': false,
  'remote.autoForwardPorts': false,
  'git.enabled': false,
  'chat.commandCenter.enabled': false,
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'editor.minimap.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
};

/** PRICELENS_EDITOR names a folder that setup-editor.sh has filled. Without it, one is filled under .cache. */
function findEditor() {
  const given = process.env.PRICELENS_EDITOR;
  const folder = given ? resolve(given) : join(ROOT, '.cache', 'editor');
  if (!given) execFileSync('bash', [join(ROOT, 'scripts', 'setup-editor.sh'), folder], { stdio: 'inherit' });
  const entry = (existsSync(folder) ? readdirSync(folder) : [])
    .map(name => join(folder, name, 'out', 'node', 'entry.js'))
    .find(existsSync);
  if (!entry) throw new Error(`There is no editor in ${folder}. Run scripts/setup-editor.sh on that folder.`);
  return entry;
}

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).flatMap(folder =>
    ['chromium', 'chromium-browser', 'google-chrome'].map(name => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!found) throw new Error('Chromium is missing. Install it, or set CHROMIUM to its path.');
  return found;
}

function addressOf(server) {
  return new Promise((found, fail) => {
    let output = '';
    const hear = chunk => {
      const match = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec((output += chunk));
      if (match) found(match[1]);
    };
    server.stdout.on('data', hear);
    server.stderr.on('data', hear);
    server.on('exit', () => fail(new Error(`The editor exited:\n${output}`)));
  });
}

/** A fresh profile, on loopback only. The folder `markets` is opened untrusted: Restricted Mode is the harder case. */
export async function startEditor() {
  const [entry, executablePath] = [findEditor(), findChromium()];
  const state = mkdtempSync(join(tmpdir(), 'pricelens-editor-'));
  const folder = join(state, 'markets');
  const vsix = join(state, 'pricelens.vsix');
  mkdirSync(folder);
  mkdirSync(join(state, 'data', 'User'), { recursive: true });
  writeFileSync(join(state, 'config.yaml'), 'bind-addr: 127.0.0.1:0\nauth: none\n');
  const configure = settings =>
    writeFileSync(join(state, 'data', 'User', 'settings.json'), JSON.stringify({ ...QUIET, ...settings }));
  configure({});

  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: join(state, 'xdg') };
  for (const name of ['PORT', 'CODE_SERVER_HOST', 'VSCODE_IPC_HOOK_CLI', 'NODE_OPTIONS']) delete env[name];
  const args = [
    entry,
    '--config',
    join(state, 'config.yaml'),
    '--user-data-dir',
    join(state, 'data'),
    '--extensions-dir',
    join(state, 'extensions'),
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-proxy',
    '--disable-getting-started-override',
  ];
  let server, browser;
  // Its own process group holds the extension host and the language server. On SIGTERM it would respawn its watcher.
  const kill = () => server?.exitCode === null && server.signalCode === null && process.kill(-server.pid, 'SIGKILL');
  const stop = async () => {
    await browser?.close();
    if (kill()) await once(server, 'exit');
    rmSync(state, { recursive: true, force: true, maxRetries: 10 });
  };
  process.on('exit', kill);

  try {
    execFileSync(process.execPath, [join(ROOT, 'scripts', 'package.mjs'), vsix], { env });
    execFileSync(process.execPath, [...args, '--install-extension', vsix], { env });
    server = spawn(process.execPath, args, { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    const url = `${await addressOf(server)}?folder=${encodeURIComponent(folder)}`;
    browser = await chromium.launch({
      executablePath,
      args: [
        '--disable-gpu',
        '--disable-quic',
        '--no-first-run',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ],
    });
    return { browser, url, folder, configure, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
