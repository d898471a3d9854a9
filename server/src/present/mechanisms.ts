import type { BenchmarkName, MechanismResult, RevenueResult } from '../api/records';

type Names = Pick<RevenueResult, 'items' | 'buyers'>;

/** What a mechanism does as it was built, which may be less than its kind allows: every fee can be 0, for one. */
interface MechanismWords {
  /** In a table; as the subject and verb of a sentence; and after a figure in a lens. */
  rule: string;
  earns: string;
  means: string;
  /** For a seller who has the mechanism's tables to hand. */
  steps: string[];
}

type Summary = Omit<MechanismWords, 'steps'>;

function summary(rule: string, verb: 'earn' | 'earns', means = `with ${rule}`): Summary {
  return { rule, earns: `${rule[0].toUpperCase()}${rule.slice(1)} ${verb}`, means };
}

const ONE_PRICE = summary('one posted price', 'earns');
const PRICE_FOR_EACH = summary('a price for each buyer', 'earns');
const ITEM_PRICES = { ...summary('item prices', 'earn'), rule: 'item prices, no fee' };

const allEqual = (values: unknown[]): boolean => values.every(value => value === values[0]);

/** The steps for several buyers, who come in turn, or else those for a lone one. */
function stepsFor({ buyers }: Names, several: string[], lone: string[]): string[] {
  return buyers.length === 1 ? lone : ['Meet the buyers one at a time, in the order declared.', ...several];
}

/** One thing, offered to each buyer in turn. */
function offerSteps(names: Names, thing: string, samePrice: boolean): string[] {
  return stepsFor(
    names,
    [`Offer each buyer ${thing}, at ${samePrice ? 'the same' : 'its own'} price.`, 'Stop when a buyer accepts.'],
    [`Offer the buyer ${thing}, at the price shown.`],
  );
}

function lotWords(names: Names, prices: number[]): MechanismWords {
  const same = allEqual(prices);
  if (names.items.length === 1)
    return { ...(same ? ONE_PRICE : PRICE_FOR_EACH), steps: offerSteps(names, 'the item', same) };
  const pricing = same ? 'at one price' : 'at a price for each buyer';
  return {
    rule: `all items as one lot, ${pricing}`,
    earns: `Selling everything as one lot, ${pricing}, earns`,
    means: same ? 'as one lot' : 'as one lot, priced by buyer',
    steps: offerSteps(names, 'all the items as one lot', same),
  };
}

function rationedWords(names: Names, offers: Record<string, number | null>[]): MechanismWords {
  const { items, buyers } = names;
  const same = items.every(item => allEqual(offers.map(offer => offer[item])));
  const isPartial = offers.some(offer => items.some(item => offer[item] === null));
  const unlisted = isPartial ? ['Make no offer for which no price is shown.'] : [];
  if (items.length === 1)
    return { ...(same ? ONE_PRICE : PRICE_FOR_EACH), steps: [...offerSteps(names, 'the item', same), ...unlisted] };
  const prices = same ? 'item prices' : 'personal prices';
  const limit = buyers.length === 1 ? 'one item at most' : 'one item to a buyer';
  const offer = `Offer each buyer the remaining items, at ${same ? 'the same' : 'its own'} prices.`;
  return {
    ...summary(`${prices}, ${limit},`, 'earn', same ? `with ${prices}, ${limit}` : `with ${prices}`),
    rule: `${prices}, ${limit}`,
    steps: [
      ...stepsFor(
        names,
        [offer, 'A buyer may take one item at most.'],
        ['Offer the buyer the items at the prices shown.', 'It may take one item at most.'],
      ),
      ...unlisted,
    ],
  };
}

/** The fees that can stand between a buyer and an item. Undefined for medians that are not listed. */
function feesOf({ items, buyers }: Names, { entryFees, feeRule }: MechanismResult): number[] | undefined {
  if (!feeRule) return (entryFees ?? []).filter(({ available }) => available.length > 0).map(({ fee }) => fee);
  if (feeRule.kind === 'median') return undefined;
  return Object.entries(feeRule.buyers).flatMap(([buyer, { opening, base, perItem }]) =>
    buyer === buyers[0] || items.length === 1 ? [opening] : [opening, base, ...Object.values(perItem)],
  );
}

/** Whether a buyer may have to pay to enter, or be turned away. */
export function asksFees(names: Names, mechanism: MechanismResult): boolean {
  return feesOf(names, mechanism)?.some(fee => fee > 0) ?? true;
}

function itemPriceWords(names: Names): MechanismWords {
  if (names.items.length === 1) return { ...ONE_PRICE, steps: offerSteps(names, 'the item', true) };
  const steps = stepsFor(
    names,
    ['Each buyer takes the bundle of the remaining items that it likes best at the posted prices.'],
    ['The buyer takes the bundle that it likes best at those prices.'],
  );
  return { ...ITEM_PRICES, steps: [postStep(names), ...steps] };
}

function postStep({ items, buyers }: Names): string {
  return `Post the ${items.length === 1 ? "item's price" : 'item prices'}${buyers.length === 1 ? '' : ', the same for every buyer'}.`;
}

function entryFeeSteps(names: Names, { feeRule }: MechanismResult): string[] {
  const oneItem = names.items.length === 1;
  const ask = (listed: string): string => (feeRule ? `an entry fee. ${feeRule.description}` : listed);
  const takes = oneItem ? 'may buy the item at its price' : 'takes the bundle that it likes best at the posted prices';
  const steps = stepsFor(
    names,
    [
      oneItem
        ? `While the item is unsold, ask each buyer ${ask('its own entry fee.')}`
        : `Show the buyer what is left, and ask ${ask('its own entry fee for that set.')}`,
      `A buyer who pays the fee ${takes}. One who declines leaves with nothing.`,
    ],
    [`Ask the buyer ${ask('the entry fee.')}`, `If it pays, it ${takes}. If not, it leaves with nothing.`],
  );
  return [postStep(names), ...steps];
}

function entryFeeSummary(names: Names, mechanism: MechanismResult): Summary {
  const { name, prices = {}, entryFees } = mechanism;
  const median = name === 'median-aspe' ? 'median ' : '';
  if (names.items.length === 1) {
    // A fee for the right to buy the only item just adds to its price.
    const fees = feesOf(names, mechanism);
    const { rule, ...words } = names.buyers.length === 1 || (fees && allEqual(fees)) ? ONE_PRICE : PRICE_FOR_EACH;
    return { ...words, rule: `${rule}, through ${median ? 'a median' : 'an entry'} fee` };
  }
  if (entryFees?.every(({ fee, prohibitive, available }) => fee === 0 || prohibitive || available.length === 0))
    return summary('item prices that some buyers are not offered', 'earn', 'with item prices, turning buyers away');
  const isLone = names.buyers.length === 1;
  const fees = isLone ? `${median ? 'a' : 'an'} ${median}entry fee` : `${median}entry fees`;
  if (Object.values(prices).every(price => price === 0))
    return summary(`${fees} for free items`, isLone ? 'earns' : 'earn', `with ${fees} alone`);
  return {
    rule: median ? `core prices, ${fees}` : `searched prices and ${fees}`,
    earns: `Item prices with ${fees} earn`,
    means: `with ${isLone ? 'an entry fee' : 'entry fees'}`,
  };
}

export function mechanismWords(names: Names, mechanism: MechanismResult): MechanismWords {
  const { name, bundlePrices, personalPrices } = mechanism;
  if (bundlePrices) return lotWords(names, Object.values(bundlePrices));
  if (personalPrices) return rationedWords(names, Object.values(personalPrices));
  if (asksFees(names, mechanism))
    return { ...entryFeeSummary(names, mechanism), steps: entryFeeSteps(names, mechanism) };
  const words = itemPriceWords(names);
  if (name === 'item-prices') return words;
  const prices = `${name === 'median-aspe' ? 'core' : 'searched'} ${names.items.length === 1 ? 'price' : 'prices'}`;
  return { ...words, rule: `${prices}, and every fee is 0` };
}

/** An auction with one bidder comes down to a reserve price. */
export function benchmarkRule({ items, buyers }: Names, name: BenchmarkName): string {
  const [oneItem, oneBuyer] = [items.length === 1, buyers.length === 1];
  if (name === 'vcg') {
    if (oneBuyer) return 'a lone bidder pays nothing';
    return oneItem ? 'second-price auction, no reserve' : 'best allocation, VCG payments';
  }
  const sale = oneBuyer ? "Myerson's reserve price" : "Myerson's auction";
  return oneItem ? sale : `${sale} for ${name === 'item-myerson' ? 'each item' : 'all items as one lot'}`;
}
