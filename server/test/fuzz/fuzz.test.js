import { mutants, prefixes } from './cases';
import { TARGETS } from './targets';

function attemptAll(attempt, texts) {
  for (const text of texts) {
    try {
      attempt(text);
    } catch (error) {
      throw new Error(`${error.message}\non ${JSON.stringify(text)}`, { cause: error });
    }
  }
}

for (const [name, { attempt, samples }] of Object.entries(TARGETS)) {
  describe(`fuzzing ${name} @slow`, () => {
    it('survives every prefix of every sample', () => attemptAll(attempt, prefixes(samples)));
    it('survives mutated samples', () => attemptAll(attempt, mutants(samples, 1, 1000)));
  });
}
