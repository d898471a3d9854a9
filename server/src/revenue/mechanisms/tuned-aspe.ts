import type { Earnings, MechanismName } from '../results';
import { buildAspe } from './build-aspe';
import type { Built, ByName, MechanismKind } from './built';
import { BUNDLE } from './bundle';

/** The best prices and entry fees that a search finds. */
export const TUNED_ASPE: MechanismKind = {
  complexity: 5,
  build(inputs) {
    const { context, core, tuner } = inputs;
    // With one item, a fee is a price for each buyer, and no ASPE beats the best of those.
    if (context.unlisted.soleItem !== undefined) return BUNDLE.build(inputs)!.asAspe!();
    const known = [tuner.itemPrices(), ...(core ? [core.prices] : [])];
    return buildAspe(context, tuner.tunedAspe(known, context.stage('Searching prices and entry fees', 0.5)));
  },
};

/** Where the search could not use the real market, a special case may come out ahead. The tuned ASPE is then that one. */
export function dominateSpecialCases(built: Built, figures: ByName<Earnings>): void {
  const earns = (name: MechanismName): number => figures.get(name)!.revenue.value;
  const [leader, { asAspe }] = [...built]
    .filter(([, each]) => each.asAspe)
    .reduce((a, b) => (earns(b[0]) > earns(a[0]) ? b : a));
  if (earns(leader) <= earns('tuned-aspe')) return;
  built.set('tuned-aspe', asAspe!());
  figures.set('tuned-aspe', figures.get(leader)!);
}
