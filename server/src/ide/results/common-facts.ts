import type { BuyerClass, BuyerFacts, Verdict } from '../../market/market';
import { bestOf } from '../../numerics/search';
import type { BuyerStatement } from './overview';

const CLASSES: BuyerClass[] = ['additive', 'submodular', 'xos', 'subadditive', 'general'];
const VERDICTS: Verdict[] = ['proved', 'unrefuted', 'refuted'];

/** What can be said of all the buyers of an indexed statement, which has one lens for them. */
export function commonFacts(buyers: (BuyerFacts & { name: string })[]): Pick<BuyerStatement, 'facts' | 'widest'> {
  const widest = bestOf(buyers, buyer => CLASSES.indexOf(buyer.class) + VERDICTS.indexOf(buyer.subadditive));
  const correlated = buyers.find(buyer => !buyer.independentItems);
  const most = buyers.reduce((count, { types }) => Math.max(count, types ?? Infinity), 0);
  const facts = {
    ...widest,
    independentItems: !correlated,
    dependence: correlated?.dependence,
    types: most < Infinity ? most : null,
    typesIsBound: buyers.some(({ types, typesIsBound }) => typesIsBound || types !== most),
  };
  return { facts, widest: widest.name };
}
