import assert from 'node:assert/strict';
import { marketMask, maskToBundle, range, totalOver } from '../../src/market/bundle.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { runAspe } from '../../src/revenue/formats/aspe.ts';
import { withBestFees } from '../../src/revenue/formats/best-fees.ts';
import { DemandCache } from '../../src/revenue/formats/demand-cache.ts';
import { withLinearFees } from '../../src/revenue/formats/linear-fees.ts';
import { medianFees } from '../../src/revenue/formats/median.ts';
import { runRspm } from '../../src/revenue/formats/rspm.ts';
import { allowsShortcuts, PriorCatalog, separatesByItem } from '../../src/revenue/priors.ts';
import { drawPaths, runPaths } from '../../src/revenue/search/paths.ts';
import { CoordinateAscent } from '../../src/revenue/search/personal-sets.ts';
import { bestBinnedPrice, bestPrice, leastThreshold } from '../../src/revenue/thresholds.ts';
import { aspe, serve } from '../../src/sale/mechanism.ts';
import { pricesOn } from '../../src/sale/remaining-items.ts';
import { choose } from '../../src/solve/choice.ts';
import { marketOf } from '../support.js';
import { assertClose } from './support.js';

const ADDITIVE = 'items g[1..7] buyer b[1..3] = additive { *: uniform(0, 1) }';
/** Whole values meet whole prices in ties, and one buyer wants only some items. */
const TIED = `items g[1..5]
  buyer x = additive { g[1]: uniform(0, 3), *: uniform { 0, 1, 2 } }
  buyer y = additive { g[2]: uniform(0, 3), g[4]: uniform { 1, 2 } }
  buyer z = additive { g[5]: exponential(1), *: uniform { 1, 2, 3 } }`;
const MIXED = `items g[1..6]
  buyer x = additive { *: exponential(1) }
  buyer y = k_demand(2) { *: uniform(0, 2) }
  buyer z = additive { *: uniform(0, 2) }`;
const MARKETS = { additive: ADDITIVE, tied: TIED, mixed: MIXED };

const catalogOf = source => new PriorCatalog(marketOf(source), 1);
const pricesFor = ({ m }) => Float64Array.from(range(m), item => [1, 0.5, 0, 2, 0.3][item % 5]);
const masksOf = m => range(2 ** m).map(mask => [mask, maskToBundle(mask, range(m))]);

const SMOOTH = {
  uniform: random => random(),
  narrow: random => 1e6 + random(),
  tiny: random => 1e-12 * random(),
  exponential: random => -Math.log(1 - random()),
  'heavy-tailed': random => (1 - random()) ** -0.7,
  'mostly zero': random => Math.max(0, random() - 0.8),
};
const ATOMIC = { constant: () => 0.1, zero: () => 0, whole: random => Math.floor(4 * random()) };

describe('thresholds found by bins', () => {
  for (const [name, draw] of Object.entries({ ...SMOOTH, ...ATOMIC, signed: random => random() - 0.5 })) {
    it(`finds the threshold that a sort finds, for ${name} amounts`, () => {
      const random = randomStream(1, name);
      for (const count of [0, 1, 2, 5, 64, 3000]) {
        const amounts = Float64Array.from(range(count), () => draw(random));
        const weights = range(count).map(() => (2 * random()) / count);
        const order = range(count).sort((a, b) => amounts[b] - amounts[a]);
        for (const limit of [0, 0.01, 0.5, 0.9, 3]) {
          let total = 0;
          const passing = order.find(at => (total += weights[at]) > limit);
          assert.equal(leastThreshold(amounts, weights, limit), Math.max(0, amounts[passing] ?? 0));
        }
      }
    });
  }

  it('counts a weight that equals the limit as within it', () => {
    const amounts = Float64Array.from(range(1000));
    assert.equal(leastThreshold(amounts, new Array(1000).fill(0.001), 0.3), 699);
  });

  function takersOf(draw, count, random) {
    const limits = Float64Array.from(range(count), () => draw(random));
    const weights = range(count).map(() => 0.5 + random());
    return { limits, weights, wholes: limits, bonuses: limits.map(limit => limit * (random() - 0.6)) };
  }

  for (const [name, draw] of Object.entries({ ...SMOOTH, ...ATOMIC })) {
    it(`gains what it claims, and nearly what a sort gains, for ${name} limits`, () => {
      const takers = takersOf(draw, 3000, randomStream(2, name));
      const { limits, weights, bonuses } = takers;
      const { price, gain } = bestBinnedPrice(takers, 0);
      const earned = limits.reduce((sum, limit, at) => sum + (limit >= price) * weights[at] * (price + bonuses[at]), 0);
      assertClose(gain, earned);
      assertClose(gain, bestPrice(takers, 0).gain, name in ATOMIC ? 1e-9 : 0.005);
    });
  }

  it('is not misled by huge limits of little weight', () => {
    const takers = takersOf(SMOOTH.uniform, 3000, randomStream(3, 'outliers'));
    for (const at of range(30)) [takers.limits[at], takers.weights[at]] = [1e6, 1e-6];
    assertClose(bestBinnedPrice(takers, 0).gain, bestPrice(takers, 0).gain, 0.005);
  });

  it('sorts a few takers', () => {
    const takers = takersOf(SMOOTH.uniform, 40, randomStream(3, 'few'));
    assert.deepEqual(bestBinnedPrice(takers, 0), bestPrice(takers, 0));
  });

  it('makes no offer when every sale loses', () => {
    const takers = takersOf(SMOOTH.uniform, 500, randomStream(4, 'loss'));
    takers.bonuses.fill(-2);
    assert.deepEqual(bestBinnedPrice(takers, 0), { price: Infinity, gain: 0 });
  });
});

describe('searches on sampled types', () => {
  it('takes no shortcut where the types are listed', () => {
    const catalog = catalogOf('items g[1..6] buyer b[1..2] = additive { *: uniform { 1, 2 } }');
    for (const joint of [catalog.real, catalog.discretised(16)])
      assert.ok(!allowsShortcuts(joint) && !separatesByItem(joint, joint.priors[0]));
  });

  for (const [name, source] of Object.entries(MARKETS)) {
    it(`demands what \`choose\` does from every set of the ${name} market, as prices change`, () => {
      const joint = catalogOf(source).discretised(24);
      assert.ok(separatesByItem(joint, joint.priors[0]));
      const cache = new DemandCache(joint);
      for (const prices of [pricesFor(joint), pricesFor(joint).reverse()]) {
        cache.setPrices(prices);
        for (const prior of joint.priors) {
          for (const [mask, left] of masksOf(joint.m)) {
            const { surpluses, payments, next } = cache.demands(prior, mask);
            prior.types.forEach((valuation, type) => {
              const { bundle, utility } = choose(valuation, pricesOn(left, prices));
              assert.equal(next[type], mask ^ marketMask(bundle));
              assert.ok(Math.abs(surpluses[type] - utility) < 1e-12);
              assertClose(payments[type], totalOver(bundle, prices));
            });
          }
        }
      }
    });

    it(`asks the median surplus on the items within the core of the ${name} market`, () => {
      const joint = catalogOf(source).discretised(25);
      const [prices, tau] = [pricesFor(joint), 0.55];
      const fee = medianFees(joint, { prices, tau: joint.priors.map(() => tau) });
      for (const [, left] of masksOf(joint.m)) {
        const surpluses = joint.priorOf[0].types.map(valuation => {
          const within = left.filter(item => valuation.value([item]) <= prices[item] + tau);
          return choose(valuation, pricesOn(within, prices)).utility;
        });
        assertClose(fee(0, left), surpluses.sort((a, b) => a - b)[12]);
      }
    });

    it(`earns what its listed fees claim on the ${name} market, and nearly what sorted ones earn`, () => {
      const joint = catalogOf(source).discretised(400);
      const fitted = withBestFees(new DemandCache(joint), pricesFor(joint));
      const listed = new DemandCache({ ...joint, isMarketListed: true });
      assertClose(runAspe(listed, fitted).revenue, fitted.revenue);
      assertClose(fitted.revenue, withBestFees(listed, fitted.prices).revenue, 0.005);
    });

    it(`sells on paths as the sale does on the ${name} market, with fees and without`, () => {
      const catalog = catalogOf(source);
      const joint = catalog.discretised(200);
      const prices = pricesFor(joint);
      const paths = drawPaths(joint, 200, randomStream(5, name));
      for (const policy of [undefined, { classes: joint.classes, continuationValue: prices.map(() => 0.4) }]) {
        const { revenue, fees } = runPaths(joint, paths, prices, policy);
        const mechanism = aspe(prices, policy && withLinearFees(catalog.market, prices, fees).fee);
        let total = 0;
        for (const path of range(200)) {
          const offered = prices.slice();
          joint.priorOf.forEach(({ types }, buyer) => {
            total += serve(mechanism, buyer, types[paths[buyer][path]], offered).payment;
          });
        }
        assertClose(revenue, total / 200);
      }
    });

    it(`raises personal prices' revenue with each sweep of the ${name} market, and reports it truly`, () => {
      const joint = catalogOf(source).discretised(100);
      const ascent = new CoordinateAscent(joint);
      const prices = joint.priorOf.map(() => pricesFor(joint));
      for (let sweep = 0; sweep < 3; sweep++) {
        const before = runRspm(joint, prices).revenue;
        const revenue = ascent.sweep(prices);
        assertClose(revenue, runRspm(joint, prices).revenue);
        assert.ok(revenue >= before * (1 - 1e-9));
      }
    });
  }

  it('puts each drawn type on one path when the paths are as many', () => {
    const paths = drawPaths(catalogOf(ADDITIVE).discretised(100), 100, randomStream(6, 'paths'));
    for (const types of paths) assert.equal(new Set(types).size, 100);
    assert.notDeepEqual(paths[0], paths[1]);
  });

  it('gives more types to the first buyers alone', () => {
    const catalog = catalogOf(ADDITIVE);
    const { priorOf } = catalog.widenedFor(2, catalog.discretised(50));
    assert.deepEqual(
      priorOf.map(({ types, members }) => [types.length, members]),
      [
        [catalog.drawnTypes, [0, 1]],
        [catalog.drawnTypes, [0, 1]],
        [50, [2]],
      ],
    );
  });
});
