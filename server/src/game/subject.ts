import { Failure } from '../numerics/failure';
import type { Buyer, Market } from '../market/market';
import { countTypes, listTypes } from '../market/outcomes';
import { restrict } from '../market/valuations/restrict';
import type { Valuation } from '../market/valuations/valuation';
import { MOST_GAME_ITEMS } from './results';

/** The buyer whose game is solved. */
export interface GameBuyer {
  market: Market;
  buyer: Buyer;
  valuation: Valuation;
}

const LEAST_Q = 1e-12;

const MOST_NAMES_SHOWN = 8;

export function checkQs(qs: number[]): number[] {
  if (qs.length === 0) throw new Failure('bad-request', 'Give at least one q, or none to run the whole ladder.');
  const bad = qs.find(q => !(q >= LEAST_Q && q <= 1));
  if (bad !== undefined) throw new Failure('bad-request', `q must be a probability from ${LEAST_Q} to 1, not ${bad}.`);
  return qs;
}

function buyerNamed({ buyers }: Market, name: string): Buyer {
  const buyer = buyers.find(each => each.name === name.normalize('NFC'));
  if (buyer) return buyer;
  const names = buyers
    .slice(0, MOST_NAMES_SHOWN)
    .map(each => each.name)
    .join(', ');
  const more = buyers.length > MOST_NAMES_SHOWN ? ` and ${buyers.length - MOST_NAMES_SHOWN} more` : '';
  throw new Failure('bad-request', `There is no buyer "${name}". The file has ${names}${more}.`);
}

function onlyType(buyer: Buyer): Valuation {
  // Several outcomes may merge into one type, so listing goes past one.
  const types = listTypes(buyer.valuation, 1000);
  if (types?.length === 1) return types[0].valuation;
  const many = countTypes(buyer.valuation) === Infinity ? 'too many to count' : 'over 1000';
  throw new Failure(
    'bad-request',
    `The game needs a buyer with one type, and ${buyer.name} has ${types?.length ?? many}. ` +
      'Declare the valuation that you want as a buyer of its own, with nothing random in it. ' +
      "Or name no buyer, for the whole market's game.",
  );
}

export function gameBuyerOf(market: Market, name: string): GameBuyer {
  const buyer = buyerNamed(market, name);
  const whole = onlyType(buyer);
  // Without complements, an item that is worthless alone is worthless always.
  const isUseful = (item: number): boolean => buyer.subadditive !== 'proved' || whole.value([item]) > 0;
  const valuation = restrict(whole, whole.items.filter(isUseful));
  if (valuation.items.length > MOST_GAME_ITEMS) {
    throw new Failure(
      'too-large',
      `The game takes a buyer who values up to ${MOST_GAME_ITEMS} items, and ${buyer.name} values ` +
        `${valuation.items.length}. Declare a buyer with the same valuation on fewer items.`,
    );
  }
  return { market, buyer, valuation };
}
