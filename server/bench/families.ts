// A sweep and a search whose answers are known in closed form.
import { readFileSync } from 'node:fs';
import { welfareRatio } from '../src/sweep/ratios';
import type { HardestResult, SweepResult } from '../src/sweep/results';
import { duration, measureCommand, type Measurement, mustAgree, row } from './measure';

const HILL_KERTZ = `items prize
let p = 0.5 in (0, 1)
let a = 1 in (0.01, 100)
let eps = 1e-6
buyer b[1..2] = additive { prize: mixture { eps: a / eps, p: 1, 1 - p - eps: 0 } }`;

function report(work: string, { seconds, megabytes }: Measurement<unknown>, target: number): void {
  row(work, duration(seconds), duration(target), seconds <= target, megabytes);
}

export function measureFamilies(): void {
  const prophet = readFileSync(new URL('../../samples/prophet.auction', import.meta.url), 'utf8');
  const swept = measureCommand<SweepResult>(['sweep', '-'], prophet);
  for (const { at, welfare } of swept.result.points)
    mustAgree("the prophet's ratio", welfareRatio(welfare!, 'online')!.value, 1 / (2 - at.chance));
  report(`sweep prophet, ${swept.result.points.length} points`, swept, 1);

  const found = measureCommand<HardestResult>(['hardest', '-', '--ratio', 'online'], HILL_KERTZ);
  mustAgree("Hill and Kertz's ratio", Number(found.result.ratio.value.toFixed(4)), 0.8536);
  report(`hardest, Hill and Kertz's family, ${found.result.tried} points`, found, 10);
}
