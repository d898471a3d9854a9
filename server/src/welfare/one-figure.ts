// For a search that needs one figure of many markets.

import type { Market } from '../market/market';
import type { Run } from '../market/run';
import { ceilingOf } from './guarantee';
import { floorOf } from './floor';
import { chosenPricings, prepare } from './index';
import { onlineOptimum } from './online';
import { optimumOf } from './optimum';
import type { FigureName, SomeFigures } from './results';
import { saleFigures } from './sale-figures';
import { worstCaseOf } from './worst-case';

/** The optimum and one more figure. Where they are exact, they are those of `computeWelfare`. */
export async function figuresFor(market: Market, run: Run, figure: FigureName, name = 'robust'): Promise<SomeFigures> {
  const space = await prepare(market, run);
  const { figure: optimum } = await optimumOf(space, run);
  const alone = { optimum, pricings: [] };
  if (figure === 'online') return { ...alone, onlineOptimum: (await onlineOptimum(space, run, optimum)).figure };

  const [[, { propose }]] = chosenPricings(market, [name]);
  const { prices, ceiling: searched } = await propose(space, run);
  if (!prices) return alone;
  const { welfare, worst } = await saleFigures(space, run, prices);
  if (figure === 'welfare') return { optimum, pricings: [{ name, welfare }] };
  if (figure === 'floor')
    return { optimum, pricings: [{ name, floor: (await floorOf(space, run, prices, welfare.value)).figure }] };
  const worstCase = (await worstCaseOf(space, run, prices, worst))?.figure ?? null;
  if (figure === 'worst-case') return { optimum, pricings: [{ name, worstCase }] };
  if (searched === undefined) return alone;
  const online = await onlineOptimum(space, run, optimum);
  return { ...alone, ceiling: ceilingOf({ worstCase }, searched, online.figure, optimum).figure };
}
