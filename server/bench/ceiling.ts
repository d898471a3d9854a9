import { generate } from '../src/generate';
import { RANDOM_KINDS } from '../src/generate/request';
import { analyze } from '../src/language/analyze';
import { range } from '../src/market/bundle';
import { WorkBudget } from '../src/numerics/budget';
import { randomStream } from '../src/numerics/random';
import { TypeSpace } from '../src/sale/type-space';
import { exactWorstCase } from '../src/sale/worst-case';
import { proveCeiling } from '../src/welfare/ceiling';
import { percentile } from './measure';

interface Shape {
  buyers: number;
  types: number;
  items: number;
}

export interface CeilingMeasurement {
  name: string;
  /** CPU seconds for one market, starting from prices of 0. */
  seconds: { median: number; worst: number };
  /** The share of the markets whose ceiling was proved. */
  proved: number;
}

const SEEDS = 40;
const STEPS = 2e9;
const SHAPES: Shape[] = [
  { buyers: 3, types: 2, items: 4 },
  { buyers: 4, types: 2, items: 5 },
  { buyers: 4, types: 3, items: 5 },
];

function random(shape: Shape, seed: number, kind = 'mixed'): string {
  return generate({ family: 'random', kind, seed, ...shape });
}

/** Each writes a market of a given shape from a seed. */
const FAMILIES: Record<string, (shape: Shape, seed: number) => string> = {
  mixed: random,
  'one kind': (shape, seed) => random(shape, seed, RANDOM_KINDS[seed % RANDOM_KINDS.length]),
  decimals: (shape, seed) => {
    const next = randomStream(seed, 'decimals');
    // The rows of a table stay whole, since it must not decrease.
    return random(shape, seed).replace(/(?<=[a-z]: \d+)(?=[,\s])/g, () => (0.99 * next()).toFixed(2).slice(1));
  },
  'identical buyers': (shape, seed) =>
    random({ ...shape, buyers: 1 }, seed).replace('buyer buyer1', `buyer twin[1..${shape.buyers}]`),
  'identical items': (shape, seed) => random(shape, seed, 'symmetric'),
};

function measureOne(text: string): { seconds: number; proved: boolean } {
  const { market } = analyze(text);
  if (!market) throw new Error('A generated market has an error');
  const space = new TypeSpace(market);
  const prices = new Float64Array(space.itemCount);
  const { value } = exactWorstCase(space, prices, new WorkBudget())!;
  const budget = new WorkBudget(STEPS);
  const before = process.cpuUsage();
  const ceiling = proveCeiling(space, { prices, value }, budget);
  const { user, system } = process.cpuUsage(before);
  return { seconds: (user + system) / 1e6, proved: ceiling?.proved ?? false };
}

export function measureCeilings(): CeilingMeasurement[] {
  return SHAPES.flatMap(shape =>
    Object.entries(FAMILIES).map(([family, write]) => {
      const runs = range(SEEDS).map(at => measureOne(write(shape, at + 1)));
      const times = runs.map(run => run.seconds);
      return {
        name: `${shape.buyers} buyers × ${shape.types} types × ${shape.items} items, ${family}`,
        seconds: { median: percentile(times, 0.5), worst: Math.max(...times) },
        proved: runs.filter(run => run.proved).length / SEEDS,
      };
    }),
  );
}
