import { clipped, normalName } from '../../../grammar/src';
import { readRange } from '../language/lower/fragments';
import { mention } from '../language/lower/names';
import type { AskedAxis } from './family';

/**
 * Reads `NAME` or `NAME=VALUES`. A text is what is wrong. A quoted name may hold `=` too, so the whole is first tried
 * among the file's `names`.
 */
export function readAxis(text: string, names: string[]): AskedAxis | string {
  const whole = normalName(text);
  // The values may hold a test, such as `k != 3`.
  const split = [...whole.matchAll(/(?<![<>=!])=(?!=)/g)].at(-1)?.index ?? -1;
  if (split < 0 || names.includes(whole)) return { name: whole };
  const [name, values] = [whole.slice(0, split).trim(), whole.slice(split + 1)];
  const range = readRange(values);
  if (typeof range !== 'string') return { name, range };
  return `Cannot sweep ${mention(name)} over '${clipped(values)}': ${range}. Give values as in 2..12, 0.1,0.2 or (0.01,1).`;
}
