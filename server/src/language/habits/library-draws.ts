// The functions with which R, Python and MATLAB draw one random number. Their parameters differ from those here.

import { clipped } from '../../../../grammar/src';
import { respelt } from './habit';
import type { Source } from './source';

/** Gives the draw as it is written here, if the call is for a single number. */
type Translation = (parameters: string[]) => string | undefined;

const unitInterval: Translation = parameters => (parameters.length === 0 ? 'uniform(0, 1)' : undefined);

/** R takes the number of draws first. */
function fromR(name: string, count: number, defaults?: string): Translation {
  return ([draws, ...rest]) => {
    const given = rest.length === count ? rest.join(', ') : rest.length === 0 ? defaults : undefined;
    return draws === '1' && given ? `${name}(${given})` : undefined;
  };
}

const DRAWS = new Map<string, Translation>([
  ['rand', unitInterval],
  ['random', unitInterval],
  ['random.random', unitInterval],
  ['np.random.rand', unitInterval],
  ['random.randint', ([low, high, more]) => (high && !more ? `uniform { ${low}..${high} }` : undefined)],
  ['np.random.randint', ([low, high, more]) => (high && !more ? `uniform { ${low}..${high} - 1 }` : undefined)],
  ['runif', fromR('uniform', 2, '0, 1')],
  ['rnorm', fromR('normal', 2, '0, 1')],
  ['rlnorm', fromR('lognormal', 2, '0, 1')],
  ['rexp', fromR('exponential', 1, '1')],
  ['rbeta', fromR('beta', 2)],
  ['rgamma', fromR('gamma', 2)],
  ['rbinom', fromR('binomial', 2)],
]);

/** Returns the index after the call, if one of these starts at `from`. */
export function readLibraryDraw(source: Source, from: number): number | undefined {
  let open = from + 1;
  while (open < from + 5 && source.is(open, '.')) open += 2;
  if (!source.is(open, '(') || !source.opens(open)) return undefined;
  const translate = DRAWS.get(source.written({ from, to: open }));
  if (!translate || source.names.hasValue(source.at(from).text)) return undefined;
  const parameters = source.entries(open).map(entry => source.written(entry));
  const proper = parameters.some(each => each.includes('=')) ? undefined : translate(parameters);
  if (!proper) return undefined;
  const caveat = proper.startsWith('normal') ? ', which is never negative' : '';
  const run = { from, to: source.after(open) };
  source.habits.push(
    respelt(source.span(run), proper, `this draw is written ${clipped(proper)}${caveat}`, 'unknown-name'),
  );
  return run.to;
}
