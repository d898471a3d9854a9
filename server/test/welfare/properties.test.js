import assert from 'node:assert/strict';
import { withWordedNotes } from '../../src/market/notes.ts';
import { startRun } from '../../src/market/run.ts';
import { loadSolver } from '../../src/solve/glpk.ts';
import { computeWelfare } from '../../src/welfare/index.ts';
import { marketOf } from '../support';
import { ALL_KINDS, randomMarket, range, SUBADDITIVE, XOS_KINDS } from './random-markets';
import { ascends, near, pricesOf, pricingOf, welfareOf } from './support';
import * as brute from './brute-force';

const pricesIn = (result, pricing) => result.items.map(item => pricing.prices[item]);

describe('welfare on random markets', () => {
  before(loadSolver);

  it('matches brute force in every figure, with and without complements', async () => {
    for (let seed = 0; seed < 40; seed++) {
      const items = 1 + (seed % 4);
      const { text, buyers } = randomMarket(seed, {
        items,
        buyers: 3,
        kinds: seed % 3 === 0 ? ALL_KINDS : SUBADDITIVE,
      });
      const result = await welfareOf(`${text}\nprices whole { g0: 2, *: 1 }`, {}, ['log-log', 'balanced', 'whole']);
      near(result.optimum.value, brute.expected(buyers, brute.optimum), 1e-9, text);
      near(result.onlineOptimum.value, brute.onlineOptimum(buyers, 2 ** items - 1), 1e-9, text);
      for (const { q, f } of result.theorem?.ladder ?? []) {
        near(
          f.value,
          brute.expected(buyers, tables =>
            brute.configurationValue(
              tables,
              range(items).map(() => q),
            ),
          ),
          1e-8,
          text,
        );
      }
      for (const pricing of result.pricings) {
        const prices = pricesIn(result, pricing);
        const { welfare, revenue } = brute.sale(buyers, prices);
        const inOrder = order => brute.sale(order, prices).welfare;
        near(pricing.floor.value, brute.floor(buyers, prices), 1e-9, text);
        near(pricing.welfare.value, welfare, 1e-9, text);
        near(pricing.revenue.value, revenue, 1e-9, text);
        near(
          Object.values(pricing.utilities).reduce((total, utility) => total + utility.value, revenue),
          welfare,
          1e-8,
          text,
        );
        near(pricing.worstOrder.welfare.value, Math.min(...brute.permutations(buyers).map(inOrder)), 1e-9, text);
        near(
          pricing.worstOrder.welfare.value,
          inOrder(pricing.worstOrder.order.map(name => buyers[name.slice(1)])),
          1e-9,
          text,
        );
      }
    }
  });

  it('holds the chain from the theorem to the optimum', async () => {
    for (let seed = 100; seed < 200; seed++) {
      const { text } = randomMarket(seed, { items: 1 + (seed % 7), buyers: 1 + (seed % 4), types: 1 + (seed % 3) });
      const {
        optimum,
        onlineOptimum,
        theorem,
        pricings: [{ floor, worstOrder, welfare }],
      } = await welfareOf(text);
      const figures = {
        certificate: theorem.certificate,
        floor,
        worst: worstOrder.welfare,
        welfare,
        onlineOptimum,
        optimum,
      };
      ascends(
        [
          ['theorem', optimum.value / theorem.alpha],
          ...Object.entries(figures).map(([name, { value }]) => [`${name} (seed ${seed})`, value]),
        ],
        1e-8,
      );
    }
  });

  it('gives balanced prices a floor of half the optimum when buyers are XOS', async () => {
    for (let seed = 200; seed < 260; seed++) {
      const { text } = randomMarket(seed, { items: 2 + (seed % 5), buyers: 3, kinds: XOS_KINDS });
      const {
        optimum,
        pricings: [balanced],
      } = await welfareOf(text, {}, ['balanced']);
      assert.ok(balanced.floor.value >= optimum.value / 2 - 1e-8, text);
    }
  });

  it('scales every figure with the market, from 1e-9 to 1e9', async () => {
    const figures = ({ optimum, theorem, pricings }) =>
      [
        optimum,
        theorem.certificate,
        ...pricings.flatMap(({ floor, welfare, revenue }) => [floor, welfare, revenue]),
      ].map(figure => figure.value);
    for (let seed = 301; seed < 321; seed += 2) {
      const { text } = randomMarket(seed, { items: 4, buyers: 3 });
      const plain = figures(await welfareOf(text, {}, ['log-log', 'balanced']));
      for (const factor of [1e-9, 1e9]) {
        const scaled = figures(
          await welfareOf(text.replaceAll('= mixture', `= ${factor} * mixture`), {}, ['log-log', 'balanced']),
        );
        scaled.forEach((value, at) => near(value / factor, plain[at], 1e-7, `figure ${at} at ${factor} of ${text}`));
      }
    }
  });

  it('ignores an idle buyer and a worthless item', async () => {
    for (let seed = 400; seed < 410; seed++) {
      const { text } = randomMarket(seed, { items: 3, buyers: 2, kinds: XOS_KINDS });
      const [plain, padded] = [
        await pricesOf(text),
        await pricesOf(`${text}\nitems junk buyer idle = additive { junk: 0 }`),
      ];
      plain.theorem.ladder.forEach(({ f }, at) => near(padded.theorem.ladder[at].f.value, f.value, 1e-9, text));
      assert.equal(padded.prices.junk, 0);
    }
  });
});

describe('searched pricings', () => {
  it('beat the other pricings and a grid, keep the certificate, and rest on no tie', async () => {
    for (let seed = 500; seed < 506; seed++) {
      const { text, buyers } = randomMarket(seed, { items: 2, buyers: 3, types: seed === 500 ? 1 : 3 });
      const result = await welfareOf(text, {}, 'all');
      const [safest, tuned] = ['safest', 'tuned'].map(name => pricingOf(result, name));
      const certificate = result.theorem.certificate.value;
      const grid = range(30).flatMap(a => range(30).map(b => [0.013 + 0.31 * a, 0.017 + 0.31 * b]));
      for (const prices of [...grid, ...result.pricings.map(pricing => pricesIn(result, pricing))]) {
        const floor = brute.floor(buyers, prices);
        assert.ok(safest.floor.value >= floor - 1e-5, `${prices} is safer in ${text}`);
        if (floor >= certificate)
          assert.ok(tuned.welfare.value >= brute.sale(buyers, prices).welfare - 1e-5, `${prices} is better in ${text}`);
      }
      assert.ok(tuned.floor.value >= certificate - 1e-8, text);
      for (const factor of [1 - 1e-6, 1 + 1e-6]) {
        near(
          brute.sale(
            buyers,
            pricesIn(result, tuned).map(price => price * factor),
          ).welfare,
          tuned.welfare.value,
          1e-9,
          text,
        );
      }
    }
  });

  it('return their best so far when the time limit has passed', async () => {
    const market = marketOf(randomMarket(7, { items: 4, buyers: 3 }).text);
    let searches = 0;
    const progress = (stage, done) => (searches += stage.includes('robust') && done === 0);
    const result = withWordedNotes(await computeWelfare(market, startRun(market, { timeLimit: 1e-9 }, { progress })));
    assert.equal(searches, 1, 'a late result must serve the rest of its run');
    assert.equal(result.notes.filter(note => note.includes('time limit')).length, 3);
    assert.ok(pricingOf(result, 'safest').floor.value >= pricingOf(result, 'log-log').floor.value - 1e-9);
    assert.ok(pricingOf(result, 'tuned').welfare.value >= pricingOf(result, 'log-log').welfare.value - 1e-9);
  });
});
