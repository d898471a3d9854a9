import { byItem } from '../market/market';
import type { Note } from '../market/notes';
import type { Run } from '../market/run';
import { ACCURACY, exactly, type Figure } from '../numerics/figure';
import { aspe, serve } from '../sale/mechanism';
import { sampledProfile } from '../sale/profiles';
import { itemsOffered } from '../sale/remaining-items';
import type { TypeSpace } from '../sale/type-space';
import { type Floor, floorOf } from './floor';
import { strongestGuarantee } from './guarantee';
import type { Proposal } from './item-means';
import type { Pricing, SaleStep } from './results';
import { roughSaleFigures, type SaleFigures, saleFigures } from './sale-figures';
import { type WorstCaseFigure, worstCaseOf } from './worst-case';

type Figures = SaleFigures & { floor: Floor | null; worstCase?: WorstCaseFigure };

export interface Evaluation {
  pricing: Pricing;
  notes: Note[];
}

/** No order does worse than the worst case, so one that meets it is the worst order, however many were left untried. */
function confirmed(worst: SaleFigures['worst'], worstCase?: WorstCaseFigure): SaleFigures['worst'] {
  const isMet = worst && worstCase?.figure.exact && worst.welfare.value <= worstCase.figure.value * (1 + ACCURACY);
  return isMet ? { ...worst, welfare: exactly(worst.welfare.value) } : worst;
}

/** Every figure for one set of prices, computed or the user's own. */
export async function evaluatePricing(
  space: TypeSpace,
  run: Run,
  name: string,
  proposal: Proposal,
): Promise<Evaluation> {
  const prices = proposal.prices!;
  const figures = await space.remember(`figures ${prices.join()}`, run, async () => {
    const sale = await saleFigures(space, run, prices);
    const worstCase = await worstCaseOf(space, run, prices, sale.worst);
    const worst = space.isIntegrated(run.options) ? confirmed(sale.worst, worstCase) : sale.worst;
    return { ...sale, worst, worstCase, floor: await floorOf(space, run, prices, sale.welfare.value) };
  });
  return { pricing: pricingOf(space, name, proposal, figures), notes: figures.floor.notes };
}

/** Without guarantees and other orders, which take longer. */
export async function evaluateRoughly(
  space: TypeSpace,
  run: Run,
  name: string,
  proposal: Proposal,
): Promise<Evaluation> {
  const figures = { ...(await roughSaleFigures(space, run, proposal.prices!)), floor: null };
  return { pricing: pricingOf(space, name, { ...proposal, certified: undefined }, figures), notes: [] };
}

function pricingOf(
  { market }: TypeSpace,
  name: string,
  { prices, errors, exact = true, certified }: Proposal,
  figures: Figures,
): Pricing {
  const { items, buyers } = market;
  const { floor, worstCase, welfare, revenue, randomOrder, worst, sold, utilities } = figures;
  const named = (names: string[], figures: Figure[]): Record<string, Figure> =>
    Object.fromEntries(names.map((key, at) => [key, figures[at]]));
  const buyerNames = buyers.map(buyer => buyer.name);
  return {
    name,
    prices: byItem(items, prices!),
    pricesExact: exact,
    ...(errors && { priceErrors: byItem(items, errors) }),
    floor: floor?.figure ?? null,
    floorWitness: floor?.witness ?? null,
    worstCase: worstCase?.figure ?? null,
    firstInWorstCase: worstCase?.first === undefined ? null : buyerNames[worstCase.first],
    guarantee: strongestGuarantee(worstCase?.figure ?? null, floor?.figure ?? null, certified),
    welfare,
    revenue,
    randomOrder: randomOrder ?? null,
    worstOrder: worst ? { order: worst.order.map(buyer => buyers[buyer].name), welfare: worst.welfare } : null,
    sold: named(items, sold),
    utilities: named(buyerNames, utilities),
  };
}

/** Listing what is left for each buyer takes much space, so a long sale is cut short. */
const MOST_LISTED = 100_000;

export function exampleSale(space: TypeSpace, run: Run, pricing: Pricing): SaleStep[] {
  const { items, buyers } = space.market;
  const prices = Float64Array.from(items, item => pricing.prices[item]);
  const [mechanism, offered] = [aspe(prices), prices.slice()];
  const profile = sampledProfile(space, run.options.seed, 'judging', 0).slice(0, Math.ceil(MOST_LISTED / items.length));
  return profile.map((valuation, buyer) => {
    const available = itemsOffered(offered).map(item => items[item]);
    const { bundle, value, payment } = serve(mechanism, buyer, valuation, offered);
    return { buyer: buyers[buyer].name, available, bought: bundle.map(item => items[item]), value, payment };
  });
}
