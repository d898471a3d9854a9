import { itemBlocks, valuationsByBlock } from '../market/blocks';
import { range } from '../market/bundle';
import type { Bundle } from '../market/expression';
import { expressionKey } from '../market/meaning';
import { getOrCompute, memoise } from '../numerics/memo';
import { TypeSpace } from './type-space';

/** Some items as a market of their own, with all the buyers. Blocks that are written alike share one `space`. */
export interface Block {
  items: Bundle;
  space: TypeSpace;
}

/** Each block has a copy of every buyer, so a market is not split past this many copies. */
const MOST_COPIES = 2e5;

/** Every buyer's value is the sum of its values for these blocks. An item that nobody values may be in none. */
export const blocksOf = memoise((space: TypeSpace): Block[] => {
  const { market, cohortOf, cohorts, itemCount } = space;
  const whole = [{ items: range(itemCount), space }];
  const blocks = itemBlocks(market);
  if (blocks.length === 0 || blocks[0].length === itemCount || blocks.length * cohorts.length > MOST_COPIES)
    return whole;
  const valuations = valuationsByBlock(market, blocks);
  const keys = valuations.map((own, at) => `${blocks[at].length} ${own.map(expressionKey).join()}`);
  if (new Set(keys).size * cohortOf.length > MOST_COPIES) return whole;
  const spaces = new Map<string, TypeSpace>();
  const spaceOf = (block: number): TypeSpace =>
    new TypeSpace({
      ...market,
      items: blocks[block].map(item => market.items[item]),
      buyers: market.buyers.map((buyer, at) => ({ ...buyer, valuation: valuations[block][cohortOf[at]], types: null })),
      prices: [],
    });
  return blocks.map((items, block) => ({ items, space: getOrCompute(spaces, keys[block], () => spaceOf(block)) }));
});

/** A block at its share of the prices, standing for all the `copies` that have the same buyers and prices. */
export interface PricedBlock {
  space: TypeSpace;
  prices: Float64Array;
  copies: Bundle[];
}

export function pricedBlocks(space: TypeSpace, prices: Float64Array): PricedBlock[] {
  const bySpace = new Map<TypeSpace, Map<string, PricedBlock>>();
  for (const { items, space: own } of blocksOf(space)) {
    const ownPrices = Float64Array.from(items, item => prices[item]);
    const byPrices = getOrCompute(bySpace, own, () => new Map());
    getOrCompute(byPrices, ownPrices.join(), () => ({ space: own, prices: ownPrices, copies: [] })).copies.push(items);
  }
  return [...bySpace.values()].flatMap(byPrices => [...byPrices.values()]);
}

/** The priced blocks if it `splits`, and otherwise the whole market as one. */
export function blocksAt(space: TypeSpace, prices: Float64Array, splits: boolean): PricedBlock[] {
  return splits ? pricedBlocks(space, prices) : [{ space, prices, copies: [range(space.itemCount)] }];
}

/** Undefined as soon as a block has no figure. */
export function sumOverBlocks(
  blocks: PricedBlock[],
  figureOf: (block: PricedBlock) => number | undefined,
): number | undefined {
  let total = 0;
  for (const block of blocks) {
    const each = figureOf(block);
    if (each === undefined) return undefined;
    total += block.copies.length * each;
  }
  return total;
}

export function isSplit(space: TypeSpace): boolean {
  return blocksOf(space)[0].space !== space;
}

/** Whether the blocks' worst cases add up to the market's, because no block could have an order of its own. */
export function addsUp(space: TypeSpace): boolean {
  return space.cohorts.length === 1 || blocksOf(space).length === 1;
}
