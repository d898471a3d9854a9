import type { CoreAnalysis } from './core';
import { feeEntry, itemPricesEntry, lotEntry, rspmEntry, type Entry } from './judge/entries';
import type { Figures } from './judge/sampling';
import { prohibitivePrice } from './mechanisms/aspe';
import { withLinearFees, type FeeLine } from './mechanisms/linear-fees';
import { sequentialPrices } from './mechanisms/lot';
import { medianEntry } from './median-entry';
import type { Benchmark } from './optimum';
import type { MechanismName } from './results';
import { searchRspm } from './search/personal';
import { PriceTuner } from './search/tuned';
import { tidy } from './thresholds';
import type { Workshop } from './workshop';

export interface Built {
  entries: Map<MechanismName, Entry>;
  /** The baselines that are special cases of an ASPE, each written as one. */
  asAspe: Map<MechanismName, () => Entry>;
}

const MOST_PERSONAL_PRICES = 1e6;

export function buildMechanisms(workshop: Workshop, core: CoreAnalysis | undefined, benchmark: Benchmark): Built {
  const { market, wide, notes } = workshop;
  const entries = new Map<MechanismName, Entry>();
  const asAspe = new Map<MechanismName, () => Entry>();
  const withFees = (prices: Float64Array, lines: FeeLine[]): Entry =>
    feeEntry(workshop, withLinearFees(market, prices, lines));

  const median = core && medianEntry(workshop, core);
  if (median) {
    entries.set('median-aspe', median);
    asAspe.set('median-aspe', () => median);
  }

  const prohibitive = prohibitivePrice(wide);
  const lotPrices = sequentialPrices(wide, prior => prior.wholes).map(price => tidy(Math.min(price, prohibitive)));
  entries.set('bundle', lotEntry(workshop, lotPrices));
  asAspe.set('bundle', () =>
    withFees(
      new Float64Array(wide.m),
      lotPrices.map(opening => ({ opening, base: prohibitive, rate: 0 })),
    ),
  );

  const tuner = new PriceTuner(workshop, benchmark);
  const itemPrices = tuner.itemPrices(workshop.stage('Searching item prices', 0.2));
  entries.set('item-prices', itemPricesEntry(workshop, itemPrices));
  asAspe.set('item-prices', () =>
    withFees(
      itemPrices,
      market.buyers.map(() => ({ base: 0, rate: 0 })),
    ),
  );

  if (market.buyers.length * wide.m <= MOST_PERSONAL_PRICES) {
    entries.set(
      'rspm',
      rspmEntry(workshop, searchRspm(workshop, core, itemPrices, workshop.stage('Searching personal prices', 0.2))),
    );
  } else
    notes.push('rspm is left out: it needs a price for each buyer and item, and that is more than 1,000,000 prices.');

  const known = core ? [itemPrices, core.prices] : [itemPrices];
  entries.set(
    'tuned-aspe',
    feeEntry(workshop, tuner.tunedAspe(known, workshop.stage('Searching prices and entry fees', 0.5))),
  );
  return { entries, asAspe };
}

/** Where the search could not weigh the real market, a baseline may come out ahead. The tuned ASPE is then that one. */
export function dominateBaselines({ entries, asAspe }: Built, figures: Map<MechanismName, Figures>): void {
  const earns = (name: MechanismName): number => figures.get(name)!.revenue.value;
  const leader = [...asAspe.keys()].reduce((a, b) => (earns(b) > earns(a) ? b : a));
  if (earns(leader) <= earns('tuned-aspe')) return;
  entries.set('tuned-aspe', asAspe.get(leader)!());
  figures.set('tuned-aspe', figures.get(leader)!);
}
