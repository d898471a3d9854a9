import assert from 'node:assert/strict';
import { listTypes } from '../../src/market/outcomes.ts';
import { tableOver } from '../../src/market/valuations/tables.ts';
import { Program } from '../../src/numerics/program.ts';
import { allocateBySlots } from '../../src/solve/allocation/by-slots.ts';
import { bestAllocation } from '../../src/solve/allocation/index.ts';
import { solveByAssignment } from '../../src/solve/configuration/by-assignment.ts';
import { solveByGlpk } from '../../src/solve/configuration/by-glpk.ts';
import { solveByGreedyPartition } from '../../src/solve/configuration/by-greedy-partition.ts';
import { solveBySimplex } from '../../src/solve/configuration/by-simplex.ts';
import { ScaledProblem } from '../../src/solve/configuration/problem.ts';
import { loadSolver, solveLinear } from '../../src/solve/glpk.ts';
import { allocateByMilp } from '../../src/solve/integer.ts';
import { verifyLinear } from '../../src/solve/verify.ts';
import { marketOf } from '../support';
import { bestUtility, configurationValue, optimum } from './brute-force';
import { ALL_KINDS, Dice, randomMarket, range, SLOT_KINDS, sum } from './random-markets';
import { near } from './support';

const valuationsOf = text => marketOf(text).buyers.map(buyer => listTypes(buyer.valuation, 1)[0].valuation);
const partiesOf = valuations => valuations.map(valuation => ({ valuation, count: 1 }));

function profile(seed, items, buyers, kinds) {
  const market = randomMarket(seed, { items, buyers, types: 1, kinds });
  return {
    text: market.text,
    valuations: valuationsOf(market.text),
    tables: market.buyers.map(([type]) => type.table),
  };
}

function assertOptimal({ value, itemDuals }, tables, capacities, text) {
  const best = configurationValue(tables, capacities);
  const utilities = tables.map(table => bestUtility(table, [...itemDuals], table.length - 1));
  near(value, best, 1e-8, text);
  near(
    sum(utilities) + sum(capacities.map((capacity, item) => capacity * itemDuals[item])),
    best,
    1e-8,
    `the dual of ${text}`,
  );
}

describe('the configuration LP', () => {
  before(loadSolver);

  it('has one optimum by our simplex, by glpk.js and with every bundle, on degenerate markets too', () => {
    for (let seed = 0; seed < 120; seed++) {
      const items = 2 + (seed % 5);
      const { text, valuations, tables } = profile(seed, items, 1 + (seed % 4), ALL_KINDS);
      const dice = new Dice(seed, 'capacities');
      const capacities = range(items).map(() => [1, 0.5, 0.25, dice.pick([0, 0.1, 0.7])][(seed >> 1) % 4]);
      const problem = new ScaledProblem(partiesOf(valuations), capacities);
      for (const solve of [solveBySimplex, solveByGlpk]) assertOptimal(solve(problem), tables, capacities, text);
    }
  });

  it('is an assignment problem for buyers who fill slots, unless clauses compete for time', () => {
    let declined = 0;
    for (let seed = 0; seed < 150; seed++) {
      const { text, valuations, tables } = profile(seed, 6, 1 + (seed % 3), SLOT_KINDS);
      const q = [1, 0.5, 0.25][(seed >> 2) % 3];
      const solved = solveByAssignment(partiesOf(valuations), 6, q);
      if (solved)
        assertOptimal(
          solved,
          tables,
          range(6).map(() => q),
          text,
        );
      else assert.match(text, /xos/);
      declined += Number(!solved);
    }
    assert.ok(declined > 0 && declined < 75, `${declined} declined`);
  });

  it('is solved by dealing where that meets a bound, whatever the buyers', () => {
    const seen = { full: 0, sated: 0, declined: 0 };
    for (let seed = 0; seed < 400; seed++) {
      const { text, valuations, tables } = profile(seed, 6, 1 + (seed % 2), ALL_KINDS);
      const q = [1, 0.5, 0.25, 0.4][(seed >> 1) % 4];
      const greedy = solveByGreedyPartition(partiesOf(valuations), 6, q);
      seen[!greedy ? 'declined' : greedy.itemDuals.some(dual => dual > 0) ? 'full' : 'sated']++;
      if (!greedy) continue;
      assertOptimal(greedy, tables, new Array(6).fill(q), text);
      const items = greedy.bundles.flat(2);
      assert.equal(new Set(items).size, items.length);
      if (q === 1)
        near(sum(valuations.map((v, buyer) => v.value(greedy.bundles[buyer][0] ?? []))), optimum(tables), 1e-9, text);
    }
    assert.ok(
      Object.values(seen).every(count => count >= 20),
      JSON.stringify(seen),
    );
  });

  it('deals 200 items to identical buyers with budgets', () => {
    const [valuation] = valuationsOf('items g[1..200] buyer x = budget(30) { *: 1 }');
    for (const q of [1, 0.5, 0.25]) {
      near(solveByGreedyPartition([{ valuation, count: 3 }], 200, q).value, Math.min(90, 200 * q), 1e-12);
    }
  });

  it('agrees between the three methods on 40 items', () => {
    const dice = new Dice(1);
    const weights = () =>
      `{ ${range(40)
        .map(item => `g[${item + 1}]: ${dice.value()}`)
        .join(', ')} }`;
    const buyers = range(9).map(
      at =>
        `buyer b${at} = ${[`unit_demand ${weights()}`, `k_demand(3) ${weights()}`, `oxs [${weights()}, ${weights()}]`][at % 3]}`,
    );
    const groups = partiesOf(valuationsOf(`items g[1..40] ${buyers.join(' ')}`));
    const problem = new ScaledProblem(
      groups,
      range(40).map(() => 0.5),
    );
    const { value } = solveByAssignment(groups, 40, 0.5);
    near(solveBySimplex(problem).value, value, 1e-8);
    near(solveByGlpk(problem).value, value, 1e-6);
  });

  it('agrees with the simplex on course markets, where seats, courses and students all run out', () => {
    for (const seed of range(Number(process.env.ROUNDS ?? 30))) {
      const dice = new Dice(seed);
      const student = at => {
        const courses = range(6).map(course => {
          const shared = dice.value();
          const seats = range(4).map(seat => `g[${4 * course + seat + 1}]: ${seed % 3 ? dice.value() : shared}`);
          return `unit_demand { ${seats} }`;
        });
        return `buyer b${at} = best(${2 + dice.below(4)}) [${courses}]`;
      };
      const text = `items g[1..24] ${range(1 + dice.below(7))
        .map(student)
        .join(' ')}`;
      const groups = valuationsOf(text).map(valuation => ({ valuation, count: dice.pick([1, 1, 1, 2]) }));
      const q = dice.pick([1, 1, 0.5, 0.25]);
      const problem = new ScaledProblem(groups, new Array(24).fill(q));
      const { value, itemDuals } = solveByAssignment(groups, 24, q);
      near(solveBySimplex(problem).value, value, 1e-8, text);
      near(q * problem.boundFrom(itemDuals, problem.demands(itemDuals)), value, 1e-8, `the dual of ${text}`);
    }
  });

  it('refuses shares that overfill an item, and duals that leave a gap', () => {
    const problem = new ScaledProblem(partiesOf(valuationsOf('items a buyer x = additive { a: 3 }')), [0.5]);
    const certify = (weight, dual) => {
      const duals = Float64Array.of(dual);
      return problem.certify([{ buyer: 0, bundle: [0], weight }], 3 * weight, duals, problem.demands(duals), 1e-9);
    };
    assert.equal(certify(1, 3).value, 1.5);
    assert.equal(certify(1, 2), undefined);
    assert.equal(certify(4 / 3, 4), undefined);
  });
});

describe('the optimal allocation', () => {
  before(loadSolver);

  const valueOf = (valuations, bundles) => {
    assert.equal(new Set(bundles.flat()).size, bundles.flat().length, 'an item is given twice');
    return sum(bundles.map((bundle, at) => valuations[at].value(bundle)));
  };

  it('is the same by subsets, by slots, by MILP and by brute force', () => {
    for (let seed = 0; seed < 80; seed++) {
      const kinds = seed % 3 === 0 ? SLOT_KINDS : ALL_KINDS;
      const { text, valuations, tables } = profile(seed, 6, 2 + (seed % 4), kinds);
      const found = [
        bestAllocation(valuations, 6).bundles,
        allocateByMilp(valuations, new Float64Array(6), 60).bundles,
      ];
      if (kinds === SLOT_KINDS)
        found.push(
          allocateBySlots(
            valuations.map(valuation => valuation.alternatives()),
            6,
            Infinity,
          ),
        );
      for (const bundles of found) near(valueOf(valuations, bundles), optimum(tables), 1e-8, text);
    }
  });

  it('is found by the MILP when values run from 1e-9 to 1e9', () => {
    for (let seed = 0; seed < 120; seed++) {
      const dice = new Dice(seed, 'sizes');
      const { text } = randomMarket(seed, {
        items: 6,
        buyers: 4,
        types: 1,
        kinds: ['cap', 'max', 'sum', 'budget', 'xos'],
      });
      const valuations = valuationsOf(
        text.replace(/(g\d: [\d.]+)/g, weight => `${weight}${dice.pick(['e-9', '', 'e9'])}`),
      );
      const best = optimum(valuations.map(valuation => [...tableOver(valuation, range(6))]));
      near(valueOf(valuations, allocateByMilp(valuations, new Float64Array(6), 60).bundles) / best, 1, 1e-7, text);
    }
  });

  it('is whole where the LP is not: 11 triangles of single-minded buyers on 33 items', () => {
    const buyers = range(33).map(
      at => `buyer b${at} = xor { {g[${at + 1}], g[${at - (at % 3) + ((at + 1) % 3) + 1}]}: 1 }`,
    );
    const valuations = valuationsOf(`items g[1..33] ${buyers.join(' ')} settings { allow_complements: true }`);
    const { value, exact, bundles } = bestAllocation(valuations, 33);
    assert.deepEqual([value, exact, valueOf(valuations, bundles)], [11, true, 11]);
  });

  it("comes with the LP's bound when the MILP is given no time for a hard instance", () => {
    const dice = new Dice(3);
    const bid = () =>
      `{${[...new Set(range(6).map(() => `g[${1 + dice.below(100)}]`))].join(', ')}}: ${100 + dice.below(9)}`;
    const valuations = valuationsOf(
      `items g[1..100] ${range(600)
        .map(at => `buyer b${at} = xor { ${bid()} }`)
        .join(' ')} settings { allow_complements: true }`,
    );
    const { value, upper, exact, bundles } = bestAllocation(valuations, 100, 0);
    assert.equal(exact, false);
    assert.equal(valueOf(valuations, bundles), value);
    assert.ok(value < upper && upper > (100 * 100) / 6.5);
  });
});

describe('the general solver', () => {
  before(loadSolver);

  it('has its answers checked, and fails on a program with no optimum', () => {
    const program = new Program();
    const x = program.variable({ objective: 2 });
    assert.throws(() => solveLinear(program), { kind: 'solver' });
    program.atMost(
      [
        [x, 1],
        [x, 1],
      ],
      3,
    );
    const solution = solveLinear(program);
    assert.deepEqual([solution.objective, ...solution.duals], [3, 1]);
    assert.equal(verifyLinear(program, { ...solution, duals: Float64Array.of(0.5) }), false);
    assert.equal(verifyLinear(program, { ...solution, objective: 2, values: Float64Array.of(1) }), false);
  });

  it('gives the same answer 5,000 times in one process', () => {
    for (let round = 1; round <= 5000; round++) {
      const program = new Program();
      program.atMost(
        [
          [program.variable({ objective: 2 }), 1],
          [program.variable({ objective: 3 }), 2],
        ],
        round,
      );
      assert.equal(solveLinear(program).objective, 2 * round);
    }
  });
});
