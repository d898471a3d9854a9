// The long fuzzing run: npm run fuzz -- [--seed N] [--cases N]. Inputs that fail are saved under .cache/fuzz/.
import { mkdirSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { runInThisContext } from 'node:vm';
import { mutants } from '../server/test/fuzz/cases';
import { TARGETS } from '../server/test/fuzz/targets';

const HANG_SECONDS = 20;
const FOLDER = '.cache/fuzz';

const { values } = parseArgs({ options: { seed: { type: 'string' }, cases: { type: 'string', default: '100000' } } });
const [seed, cases] = [Number(values.seed ?? Date.now() % 1e6), Number(values.cases)];
if (!Number.isSafeInteger(seed) || !Number.isSafeInteger(cases) || cases < 1) {
  console.error('--seed and --cases take whole numbers.');
  process.exit(2);
}

// A script's timeout is the one way to stop a loop on this thread.
const withTimeout = work => {
  globalThis.fuzzCase = work;
  runInThisContext('fuzzCase()', { timeout: HANG_SECONDS * 1000, displayErrors: false });
};

const faults = new Set();
for (const [name, { attempt, samples }] of Object.entries(TARGETS)) {
  let slowest = 0;
  for (const text of mutants(samples, seed, cases)) {
    const started = performance.now();
    try {
      withTimeout(() => attempt(text));
    } catch (error) {
      const place = /^\s+at .*$/m.exec(error.stack)?.[0].trim() ?? error.message;
      if (faults.has(place)) continue;
      const file = `${FOLDER}/${name}-${seed}-${faults.add(place).size}.txt`;
      mkdirSync(FOLDER, { recursive: true });
      writeFileSync(file, text);
      console.log(`${file}: ${error.message.split('\n')[0]}\n  ${place}`);
    }
    slowest = Math.max(slowest, performance.now() - started);
  }
  console.log(`${name}: ${cases} cases with seed ${seed}; the slowest took ${Math.round(slowest)} ms`);
}
console.log(`${faults.size} distinct faults`);
process.exitCode = faults.size > 0 ? 1 : 0;
