import { rangeFinder } from '../../market/value-bounds';
import { memoise } from '../../numerics/memo';
import type { Context } from './context';

/** Gives an interval that holds a lowered number. There is one for the file, since many terms may read one long formula. */
export const rangesIn = memoise((context: Context) => rangeFinder(id => context.bindings[id].draw));
