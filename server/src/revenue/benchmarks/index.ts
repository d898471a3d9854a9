import type { RevenueContext } from '../context';
import { type BenchmarkName, type BenchmarkResult, BENCHMARKS, type Earnings, exactEarnings } from '../results';
import { BUNDLE_MYERSON } from './bundle-myerson';
import { ITEM_MYERSON } from './item-myerson';
import type { BenchmarkKind } from './kind';
import { RANKED_AUCTIONS } from './ranked-auction';
import { VCG, VCG_AUCTION } from './vcg';

const BENCHMARK_KINDS: Record<BenchmarkName, BenchmarkKind> = {
  vcg: VCG,
  'item-myerson': ITEM_MYERSON,
  'bundle-myerson': BUNDLE_MYERSON,
};

export const BENCHMARK_TASKS = [VCG_AUCTION, RANKED_AUCTIONS];

async function earningsOf(context: RevenueContext, name: BenchmarkName): Promise<Earnings | undefined> {
  const kind = BENCHMARK_KINDS[name];
  const { method } = context.run.options;
  if (kind.applies?.(context) === false) return undefined;
  const exact = method === 'sample' ? undefined : await kind.exact(context);
  if (exact) return exactEarnings(exact);
  if (method !== 'exact') return kind.sampled(context);
  context.notes.push({ code: 'no-benchmark', name, why: 'inexact' });
  return undefined;
}

/** Those that apply to the market and can be afforded. None of them makes a run fail. */
export async function evaluateBenchmarks(context: RevenueContext): Promise<BenchmarkResult[]> {
  const results: BenchmarkResult[] = [];
  for (const name of BENCHMARKS) {
    const earnings = await earningsOf(context, name);
    if (earnings) results.push({ name, ...earnings });
  }
  return results;
}
