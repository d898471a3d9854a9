import { randomStream } from '../../src/numerics/random';
import { mutate } from './mutate';

/** Every prefix of every sample, as if it were being typed. */
export function* prefixes(samples) {
  for (const sample of samples) {
    // One letter of a comment is like another.
    const text = sample.replace(/^(# .{5}).*/gm, '$1');
    for (let length = 0; length <= text.length; length++) yield text.slice(0, length);
  }
}

export function* mutants(samples, seed, count) {
  const random = randomStream(seed, 'fuzz');
  for (let index = 0; index < count; index++) yield mutate(samples[index % samples.length], samples, random);
}
