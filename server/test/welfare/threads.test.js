import assert from 'node:assert/strict';
import { startRun } from '../../src/market/run';
import { ROBUST } from '../../src/welfare/pricings/robust.ts';
import { bundlePath } from '../../src/workers/bundles';
import { createPool } from '../../src/workers/pool';
import { computeRevenue } from '../../src/revenue';
import { MECHANISM_SALE } from '../../src/revenue/formats';
import { computeWelfare } from '../../src/welfare';
import { LADDER } from '../../src/welfare/pricings/log-log';
import { marketOf } from '../support';

const MARKET = 'items a, b, c buyer x[1..3] = budget(5) { *: uniform(1, 4) }';

describe('the pool', () => {
  const market = marketOf(MARKET);
  const question = { rungs: [0.5, 0.25], classes: [[0, 1, 2]] };
  const inputAt = index => ({ sample: { seed: 1, set: 'choosing' }, from: 5 * index, to: 5 * index + 5 });

  /** Dawdles on this thread until a helper has taken a batch, so that the test cannot pass without one. */
  async function outputsOf(pool, threads, count) {
    const here = new Set();
    const outputs = [];
    const task = {
      name: LADDER.name,
      prepare: () => batch => {
        if (threads > 1 && here.size >= outputs.length)
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
        here.add(batch.from);
        return LADDER.prepare(market, question)(batch);
      },
    };
    const collect = (output, index) => outputs.push([index, output.work, ...output.moments.means]) > 0;
    await pool(threads)({ task, market, question, count, inputAt, collect });
    return { outputs, helped: here.size < count };
  }

  it('hands back the same outputs, in order, on any number of threads', async () => {
    const pool = createPool(bundlePath('worker'));
    const shared = await outputsOf(pool, 3, 1500);
    // The helpers are still there, and must now be left out.
    const alone = await outputsOf(pool, 1, 1500);
    assert.deepEqual([alone.helped, shared.helped], [false, true]);
    assert.deepEqual(shared.outputs, alone.outputs);
  });

  it("shares out revenue's samples too, and the figures do not depend on the threads", async () => {
    const pool = createPool(bundlePath('worker'));
    const market = marketOf('items a buyer x[1..2] = additive { a: uniform(1, 4) * uniform(0, 1) }');
    const revenueOn = async threads => {
      let [done, batches] = [0, 0];
      const parallelMap = work => {
        if (work.task !== MECHANISM_SALE) return pool(threads)(work);
        const prepare = (...question) => {
          const measure = work.task.prepare(...question);
          return batch => {
            // As above, this thread dawdles until a helper has taken a batch.
            if (threads > 1 && done++ >= batches) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
            return measure(batch);
          };
        };
        const collect = (...output) => ++batches && work.collect(...output);
        return pool(threads)({ ...work, task: { ...work.task, prepare }, collect });
      };
      const result = await computeRevenue(market, startRun(market, { samples: 2000 }, { parallelMap }));
      return { result, helped: threads > 1 && done < batches };
    };
    const [shared, alone] = [await revenueOn(2), await revenueOn(1)];
    assert.ok(shared.helped);
    assert.deepEqual(shared.result, alone.result);
  });

  it('searches for the robust prices on a helper, with the same result', async () => {
    const text = 'items a, b, c buyer x[1..2] = unit_demand { a: 2, b: uniform { 1, 3 } } + additive { b: 1, c: 1 }';
    const own = marketOf(text);
    const options = startRun(own).options;
    const searchOn = async threads => {
      const [log, outputs] = [[], []];
      const prepare =
        (...asked) =>
        input =>
          log.push('here') && ROBUST.prepare(...asked)(input);
      await createPool(bundlePath('worker'))(threads)({
        task: { ...ROBUST, prepare },
        market: own,
        question: { options, rivals: [Float64Array.of(1, 1, 1)], scale: 7, most: Infinity, deadline: Infinity },
        count: 1,
        inputAt: () => undefined,
        meanwhile: () => log.push('meanwhile'),
        collect: output => outputs.push(output),
      });
      return { log, outputs };
    };
    // A helper does not hold its process open.
    const awake = setInterval(() => undefined, 1000);
    const [shared, alone] = await Promise.all([searchOn(2), searchOn(1)]).finally(() => clearInterval(awake));
    assert.deepEqual([shared.log, alone.log], [['meanwhile'], ['meanwhile', 'here']]);
    assert.ok(alone.outputs[0].robust.proved);
    assert.deepEqual(shared.outputs, alone.outputs);
  });

  it('does the work itself when its helpers cannot start', async () => {
    const { outputs, helped } = await outputsOf(createPool(`${bundlePath('worker')}.missing.cjs`), 2, 200);
    assert.deepEqual([outputs.length, helped], [200, false]);
  });
});

describe('caching by meaning', () => {
  it('solves no LP after a change to comments or a prices block, and solves again after any other', async () => {
    const ladders = async text => {
      const market = marketOf(text);
      const plain = startRun(market, { samples: 20 });
      let count = 0;
      const parallelMap = work => {
        count += Number(work.task === LADDER);
        return plain.parallelMap(work);
      };
      await computeWelfare(market, { ...plain, parallelMap }, { pricings: ['log-log', 'mine'] });
      return count;
    };
    assert.equal(await ladders(`${MARKET} prices mine { *: 1 }`), 1);
    assert.equal(await ladders(`# A comment.\n${MARKET}\nprices mine { *: 2 }`), 0);
    assert.equal(await ladders(`${MARKET.replace('5', '6')} prices mine { *: 2 }`), 1);
  });
});
