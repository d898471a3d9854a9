import { Failure } from '../../numerics/failure';
import type { Bundle, Construct, Form } from '../expression';
import { ADDITIVE } from './additive';
import { BEST } from './best';
import { BUDGET } from './budget-additive';
import { CAP } from './cap';
import { COVERAGE } from './coverage';
import { K_DEMAND } from './k-demand';
import type { Arithmetic, KindBase, ValuationKind } from './kind';
import { MAX } from './max';
import { OXS } from './oxs';
import { SCALE } from './scale';
import { SET_COVER } from './set-cover';
import { SUM } from './sum';
import { SYMMETRIC } from './symmetric';
import { TABLE } from './table';
import { UNIT_DEMAND } from './unit-demand';
import type { Valuation } from './valuation';
import { XOR } from './xor';
import { XOS } from './xos';

/** Their values are written out, so they may hold complements. The checks have a search for each. */
const EXPLICIT_KINDS = { symmetric: SYMMETRIC, table: TABLE, xor: XOR };

export type ExplicitForm = keyof typeof EXPLICIT_KINDS;

export const KINDS: Record<Exclude<Form, ExplicitForm>, ValuationKind> & Record<ExplicitForm, KindBase> = {
  additive: ADDITIVE,
  unit_demand: UNIT_DEMAND,
  k_demand: K_DEMAND,
  budget: BUDGET,
  xos: XOS,
  oxs: OXS,
  coverage: COVERAGE,
  set_cover: SET_COVER,
  ...EXPLICIT_KINDS,
  best: BEST,
  sum: SUM,
  max: MAX,
  scale: SCALE,
  cap: CAP,
};

export function isExplicitForm(form: Form): form is ExplicitForm {
  return Object.hasOwn(EXPLICIT_KINDS, form);
}

/** Tells a kind's parameters from its weights, rows or parts, in anything that stands in the order of its operands. */
export function splitOperands<T>(form: Form, operands: T[]): Record<'parameters' | 'entries', T[]> {
  const count = KINDS[form].parameters.length;
  if (count === 0) return { parameters: [], entries: operands };
  return KINDS[form].layout === 'parts'
    ? { parameters: operands.slice(-count), entries: operands.slice(0, -count) }
    : { parameters: operands.slice(0, count), entries: operands.slice(count) };
}

/** v(M) by the kind's formula, if it has one. `operands` stand for the construct's own. */
export function formulaOnAll<T>({ form, bundles }: Construct, operands: T[], arithmetic: Arithmetic<T>): T | undefined {
  const { parameters, entries } = splitOperands(form, operands);
  let used = 0;
  const clauses =
    KINDS[form].layout === 'weights' ? bundles.map(({ length }) => entries.slice(used, (used += length))) : [entries];
  return KINDS[form].formula?.({ parameters, entries: clauses }, arithmetic);
}

function notAValue(form: Form, operand: number): Failure {
  const remedy = 'Bound its distribution with min or max.';
  return new Failure('solver', `A draw in ${form} came to ${operand}, which is not a value. ${remedy}`);
}

export function buildValuation(form: Form, bundles: readonly Bundle[], operands: (number | Valuation)[]): Valuation {
  const numbers: number[] = [];
  const parts: Valuation[] = [];
  for (const operand of operands) {
    if (typeof operand !== 'number') parts.push(operand);
    else if (!Number.isFinite(operand)) throw notAValue(form, operand);
    // The checks rule out negative values, but rounding can leave a difference just below 0.
    else numbers.push(operand > 0 ? operand : 0);
  }
  return KINDS[form].build(bundles, numbers, parts);
}
