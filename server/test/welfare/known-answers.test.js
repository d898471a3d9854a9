import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { caseText } from '../support';
import { near, welfareOf } from './support';

const EXPECTED = JSON.parse(readFileSync(new URL('../cases/expected.json', import.meta.url), 'utf8'));

describe('welfare figures against a separate brute-force program', () => {
  for (const [file, expected] of Object.entries(EXPECTED)) {
    it(file, async () => {
      const result = await welfareOf(caseText(file), {}, Object.keys(expected.pricings));
      const matches = (figure, value, what) => {
        assert.deepEqual([figure.exact, figure.bound], [true, undefined], what);
        near(figure.value, value, 1e-8, what);
      };
      matches(result.optimum, expected.optimum, 'optimum');
      matches(result.onlineOptimum, expected.onlineOptimum, 'online optimum');
      matches(result.theorem.certificate, expected.certificate, 'certificate');
      near(result.theorem.alpha, expected.alpha, 1e-8, 'alpha');
      assert.equal(result.theorem.q, expected.q);
      assert.deepEqual(
        result.theorem.ladder.map(rung => rung.q),
        expected.ladder.map(rung => rung.q),
      );
      expected.ladder.forEach(({ q, f }, at) => matches(result.theorem.ladder[at].f, f, `f(${q})`));
      for (const [name, known] of Object.entries(expected.pricings)) {
        const pricing = result.pricings.find(candidate => candidate.name === name);
        for (const [item, price] of Object.entries(known.prices))
          near(pricing.prices[item], price, 1e-8, `${name} price of ${item}`);
        for (const figure of ['floor', 'worstCase', 'welfare', 'randomOrder', 'revenue'])
          matches(pricing[figure], known[figure], `${name} ${figure}`);
        matches(pricing.worstOrder.welfare, known.worstOrderWelfare, `${name} worst order`);
      }
    });
  }
});
