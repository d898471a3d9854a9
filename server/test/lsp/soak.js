// Random edits, runs and cancellations across ten documents, with every figure on show checked against its text.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { CAN_SEE_PROCESSES, childrenOf, eventually, processOf } from '../processes.js';
import { Client } from './client.js';
import { ENDLESS, unseen } from './setup.js';

const DOCUMENTS = 10;

/** Threads that may be kept beyond the first count: a helper for each of two runners, and a second analyst. */
const SPARE_THREADS = 3;

/** One buyer and one item, so welfare at any price that sells and the optimal revenue are both `value`. */
const marketWorth = value => `items lamp\n\nbuyer only = additive { lamp: ${value} }\nprices mine { lamp: 1 }\n`;

/** Megabytes in use, and threads, of the server and its workers together, where the system tells. */
function footprint({ process: { pid } }) {
  if (!CAN_SEE_PROCESSES) return undefined;
  const family = [processOf(pid), ...childrenOf(pid)];
  const total = field => family.reduce((sum, member) => sum + member[field], 0);
  return {
    megabytes: Math.round(total('megabytes')),
    threads: total('threads'),
    processes: family.length,
    serverThreads: family[0].threads,
  };
}

/** Node's own threads in a further process are not counted. The server starts none, so it shows how many they are. */
const threadsGained = (first, now) =>
  now.threads - first.threads - (now.processes - first.processes) * first.serverThreads;

/** Returns how many fresh figures it saw. */
async function audit(document) {
  const value = /lamp: (\d+) }\nprices/.exec(document.text)?.[1];
  const figures = (await document.titles()).flatMap(
    title => /^(?:Welfare|Revenue) (\d+)(?![\d.%])/.exec(title)?.[1] ?? [],
  );
  for (const figure of figures)
    assert.equal(Math.round(figure), Number(value), `a fresh figure is not that of:\n${document.text}`);
  return figures.length;
}

/** Ends every run, then completes one of each kind, so that the same threads are kept each time. */
async function rest(client, documents, first) {
  for (const { uri } of documents) await client.execute('pricelens.cancel', uri);
  const probe = client.open(unseen(marketWorth(700)));
  for (const command of ['computePrices', 'computeRevenue']) {
    await client.execute(`pricelens.${command}`, probe.uri);
    await probe.noLens(/^Cancel$/);
  }
  assert.equal(await audit(probe), 2);
  probe.close();
  await sleep(500);
  await eventually(() => {
    const gained = first && threadsGained(first, footprint(client));
    return gained > SPARE_THREADS && `${gained} more threads are left, of at most ${SPARE_THREADS}`;
  });
  return footprint(client);
}

/** Resolves with the server's footprint at rest: before the first round of steps, and after each. */
export async function soak({ steps, rounds, seed = 1, onRound = () => undefined }) {
  const generator = xoroshiro128plus(seed);
  const pick = list => list[uniformInt(generator, 0, list.length - 1)];
  const newMarket = () => marketWorth(uniformInt(generator, 100, 900));
  const client = await Client.start({ options: { settings: { threads: 2 } } });
  const documents = Array.from({ length: DOCUMENTS }, () => client.open(newMarket()));

  const rewrite = text => document => document.replace(document.text, text());
  const execute = command => document => client.execute(`pricelens.${command}`, document.uri);
  const actions = [
    rewrite(newMarket),
    rewrite(newMarket),
    rewrite(() => newMarket().replace(' }', ' +')),
    document => document.replace('items', '# a comment\nitems'),
    execute('computePrices'),
    execute('computeRevenue'),
    execute('cancel'),
    async document => {
      await execute('cancel')(document);
      rewrite(() => ENDLESS)(document);
      await execute('computePrices')(document);
      await sleep(pick([0, 20, 200]));
      rewrite(newMarket)(document);
      await execute('cancel')(document);
    },
    async document => {
      rewrite(newMarket)(document);
      await execute('computePrices')(document);
      await document.lens(/^Welfare \d/);
    },
    document => {
      document.close();
      documents[documents.indexOf(document)] = client.open(newMarket(), document.uri);
    },
  ];

  try {
    const footprints = [await rest(client, documents)];
    let freshFigures = 0;
    for (let round = 1; round <= rounds; round++) {
      for (let step = 0; step < steps / rounds; step++) {
        const index = uniformInt(generator, 0, DOCUMENTS - 1);
        await pick(actions)(documents[index]);
        freshFigures += (await audit(documents[index])) + (await audit(pick(documents)));
      }
      footprints.push(await rest(client, documents, footprints[0]));
      onRound((round * steps) / rounds, footprints.at(-1));
    }
    assert.deepEqual(
      client.received.filter(({ method }) => method === 'window/logMessage'),
      [],
    );
    return { footprints: footprints.filter(Boolean), freshFigures };
  } finally {
    await client.stop();
  }
}
