// Latencies of the language server, from the client's side of standard input and output.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Client } from '../test/lsp/client.js';
import { benchPath, longFile, ORDINARY, wideTable } from './markets';
import { duration, percentile, row } from './measure';

const WARM_UP = 5;
const SAMPLES = fileURLToPath(new URL('../../samples', import.meta.url));

async function repeat(count, step) {
  const seconds = [];
  for (let round = 0; round < WARM_UP + count; round++) seconds.push(await step(round));
  return seconds.slice(WARM_UP);
}

async function secondsFor(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** Each round changes a value first, so that no result comes from the cache. */
function clicks(client) {
  const document = client.open(readFileSync(join(SAMPLES, 'licences.auction'), 'utf8'));
  return repeat(15, async round => {
    document.replace(/north: 5[.\d]*/.exec(document.text)[0], `north: ${5 + (round + 1) / 100}`);
    await document.diagnostics();
    const seconds = await secondsFor(async () => {
      await document.click(/^Compute prices/);
      await document.lens(/^Welfare/);
    });
    await document.noLens(/^Cancel$/);
    return seconds;
  });
}

function edits(client) {
  const document = client.open(`${longFile(1000)}buyer typed = additive { *: 1000 }\n`);
  return repeat(200, round =>
    secondsFor(() => {
      document.replace(`*: ${1000 + round} }`, `*: ${1001 + round} }`);
      return document.diagnostics();
    }),
  );
}

/** The slowest hover in a small file while the large table is being checked. */
async function whileChecking(client) {
  const small = client.open('items a\nbuyer b = additive { a: 1 }\n');
  await small.diagnostics();
  let checking = true;
  void client
    .open(wideTable())
    .diagnostics()
    .then(() => (checking = false));
  let slowest = 0;
  while (checking) {
    slowest = Math.max(slowest, await secondsFor(() => small.hover('additive')));
    await sleep(20);
  }
  return slowest;
}

/** The first click in a new server, whose worker has loaded but has compiled nothing. */
async function firstFigures(name) {
  const client = await Client.start();
  try {
    const document = client.open(readFileSync(benchPath(name), 'utf8'));
    await document.diagnostics();
    await sleep(1000);
    return await secondsFor(async () => {
      await document.click(/^Compute prices/);
      await document.lens(/^(Rough w|W)elfare/);
    });
  } finally {
    await client.stop();
  }
}

/**
 * From an edit to the new headline, and to the last lens that follows, after one click on each of prices and revenue.
 * The edit scales the first buyer, in a new server, so nothing is cached and no round warms up.
 */
async function liveEdits(name) {
  const client = await Client.start({ options: { shell: true } });
  try {
    const document = client.openFile(join(SAMPLES, name));
    if ((await document.diagnostics()).some(({ severity }) => severity === 1)) return undefined;
    for (const command of ['computePrices', 'computeRevenue']) {
      await client.execute(`pricelens.${command}`, document.uri);
      await document.noLens(/^Cancel$/);
    }
    let [start] = /^buyer [^=]*= /m.exec(document.text);
    const rounds = [];
    for (let round = 1; round <= 7; round++) {
      await sleep(1000);
      client.received.length = 0;
      const scaled = start.replace(/= .*/, `= ${1 + round / 64} * `);
      const headline = await secondsFor(() => {
        document.replace(start, scaled);
        return client.next('pricelens/headline', ({ text }) => /^(Rough w|W)elfare/.test(text));
      });
      rounds.push([headline, headline + (await secondsFor(() => document.noLens(/^updating|first estimate|^Rough/)))]);
      start = scaled;
    }
    return [0, 1].map(part =>
      percentile(
        rounds.map(round => round[part]),
        0.5,
      ),
    );
  } finally {
    await client.stop();
  }
}

async function measureLiveFigures() {
  for (const name of readdirSync(SAMPLES).filter(name => name.endsWith('.auction'))) {
    const [headline, all] = (await liveEdits(name)) ?? [];
    if (headline === undefined) continue;
    row(`edit to headline on ${name}, median`, duration(headline), '300 ms', headline <= 0.3);
    row('  and to its final figures, and revenue if that follows', duration(all));
  }
}

export async function measureEditor() {
  await measureLiveFigures();
  const client = await Client.start({ options: { settings: { live: false } } });
  try {
    const click = percentile(await clicks(client), 0.5);
    row('click to figures on licences, warm server, median', duration(click), '100 ms', click <= 0.1);
    const edit = percentile(await edits(client), 0.95);
    row('edit to diagnostics, 1,000 lines, 95th percentile', duration(edit), '50 ms', edit <= 0.05);
    row('slowest hover while a 16-item table is checked', duration(await whileChecking(client)));
  } finally {
    await client.stop();
  }
  for (const { name, firstTarget } of ORDINARY) {
    const seconds = percentile([await firstFigures(name), await firstFigures(name), await firstFigures(name)], 0.5);
    row(
      `first click to first figures on ${name}, median`,
      duration(seconds),
      duration(firstTarget),
      seconds <= firstTarget,
    );
  }
}
