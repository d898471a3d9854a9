import { examine, readParameters } from '../../src/api/examine';
import { performAtPoint } from '../../src/api/perform';
import { computeHardest } from '../../src/sweep/hardest';
import { computeSweep } from '../../src/sweep/sweep';

export const familyOf = text => ({ name: 'family.auction', text, access: {} });

/** A sure 1, then 1/eps with probability eps. The online optimum's share is 1/(2 - eps). */
export const prophet = (lets = 'let eps = 1% in (0.1%, 50%)') => `items g
${lets}
buyer sure = additive { g: 1 }
buyer late = additive { g: mixture { eps: 1 / eps, 1 - eps: 0 } }`;

/** Workers that compute on this thread, which saves starting a process for each test. */
export function workersHere(text) {
  const family = familyOf(text);
  return {
    source: family,
    read: async (set, over = []) => readParameters(family, { set }, over),
    compute: async (command, set, optionsNow) => {
      const options = { ...optionsNow(), set };
      return performAtPoint(command, examine(family, options), options, {});
    },
  };
}

const unwatched = options => ({ options, progress() {}, onPartial() {} });

export const sweepHere = (text, options = {}) => computeSweep(workersHere(text), options, unwatched(options));
export const hardestHere = (text, options, workers = workersHere(text)) =>
  computeHardest(workers, options, unwatched(options));
