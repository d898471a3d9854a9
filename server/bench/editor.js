// Latencies of the language server, from the client's side of standard input and output.
import { readFileSync } from 'node:fs';
import { Client } from '../test/lsp/client.js';
import { benchPath, longFile, ORDINARY, wideTable } from './markets';
import { duration, percentile, row } from './measure';

const WARM_UP = 5;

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
  const document = client.open(readFileSync(new URL('../../samples/licences.auction', import.meta.url), 'utf8'));
  return repeat(15, async round => {
    document.replace(/north: 5[.\d]*/.exec(document.text)[0], `north: ${5 + (round + 1) / 100}`);
    await document.diagnostics();
    const seconds = await secondsFor(async () => {
      await document.click(/^Compute prices/);
      await document.lens(/^Welfare(?!.*stale)/);
    });
    await document.lens(/^Compute prices/);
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
    await new Promise(resolve => setTimeout(resolve, 20));
  }
  return slowest;
}

/** The first click in a new server, whose worker has loaded but has compiled nothing. */
async function firstFigures(name) {
  const client = await Client.start();
  try {
    const document = client.open(readFileSync(benchPath(name), 'utf8'));
    await document.diagnostics();
    await new Promise(resolve => setTimeout(resolve, 1000));
    return await secondsFor(async () => {
      await document.click(/^Compute prices/);
      await document.lens(/^Welfare/);
    });
  } finally {
    await client.stop();
  }
}

export async function measureEditor() {
  const client = await Client.start();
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
