import type { Expression } from '../../../market/expression';
import type { BuyerClass, BuyerFacts, ClassWitness } from '../../../market/market';
import { countIsExact, countTypes, listTypes, sizeOf, type Type } from '../../../market/outcomes';
import { tableOf } from '../../../market/valuations/tables';
import { type CheckBudget, TERM_STEPS } from '../budget';
import type { Scope } from '../scope';
import { isWithin } from './construction';
import { classOfTable } from './table';
import { witnessOf } from './witness';

/** Up to this many outcomes are listed, so that equal ones count once and each can be classified. */
const LISTED_TYPES = 256;
const TABULATED_ITEMS = 12;

/** The witness goes by index, since these facts are remembered under a key that leaves out the items' names. */
type Classified = Pick<BuyerFacts, 'class' | 'classIsExact'> & { witness?: ClassWitness<number> };

export type TypeFacts = Classified & Pick<BuyerFacts, 'types' | 'typesIsBound'>;

function classOfTypes(types: Type[], proved: BuyerClass, size: number, budget: CheckBudget): Classified {
  let found: Classified = { class: 'additive', classIsExact: true };
  for (const type of types.toSorted((a, b) => a.valuation.items.length - b.valuation.items.length)) {
    const itemCount = type.valuation.items.length;
    if (itemCount > TABULATED_ITEMS) return { class: proved, classIsExact: false };
    budget.spend(2 ** itemCount * size);
    const own = classOfTable(tableOf(type.valuation), proved, budget);
    if (isWithin(own.class, found.class)) continue;
    const witness = own.breach && witnessOf(own.breach, type, types.indexOf(type));
    found = { class: own.class, classIsExact: witness !== undefined, witness };
    if (found.class === proved) break;
  }
  return found;
}

/** Counts a buyer's types and, where they are few and small, narrows the class that is already `proved`. */
export function typeFacts(scope: Scope, valuation: Expression, proved: BuyerClass): TypeFacts {
  const count = countTypes(valuation);
  const unlisted = {
    class: proved,
    classIsExact: proved === 'additive',
    types: count <= Number.MAX_SAFE_INTEGER ? count : null,
    typesIsBound: count <= Number.MAX_SAFE_INTEGER && !countIsExact(valuation),
  };
  const isFinal = proved === 'additive' || proved === 'general';
  if (count > LISTED_TYPES || (count === 1 && isFinal)) return unlisted;
  return scope.ask(`types ${proved}`, valuation, (_, budget) => {
    const size = sizeOf(valuation);
    const types = budget.attempt(() => {
      budget.spend(TERM_STEPS * (size + 10 * count));
      return listTypes(valuation, LISTED_TYPES);
    });
    if (!types) return unlisted;
    const narrowed = isFinal
      ? undefined
      : budget.attempt(() => classOfTypes(types, proved, Math.min(size, 64), budget));
    return { ...unlisted, ...narrowed, types: types.length, typesIsBound: false };
  });
}
