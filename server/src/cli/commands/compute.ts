import { type Command, gameCommand, type OptionsOf, type ResultOf } from '../../api/engine';
import { gameText, marketGameText } from '../../present/text/game';
import type { TextStyle } from '../../present/text/layout';
import { revenueText } from '../../present/text/revenue';
import { pricesText, welfareText } from '../../present/text/welfare';
import type { Flags } from '../flags';
import { withMarket } from '../session';
import type { Status } from '../status';
import { print, printJson, styleOf } from '../terminal';

const TEXTS: { [C in Command]: (result: ResultOf<C>, style: TextStyle) => string } = {
  prices: pricesText,
  welfare: welfareText,
  revenue: revenueText,
  game: gameText,
  marketGame: marketGameText,
};

export function compute<C extends Command>(command: C): (path: string, flags: Flags & OptionsOf<C>) => Promise<Status> {
  return (path, flags) =>
    withMarket(path, flags, async ({ market, run }) => {
      const result = await run(command, market, flags);
      if (flags.json) printJson(result);
      else print(TEXTS[command](result, styleOf(process.stdout, flags.digits)));
    });
}

export function game(path: string, flags: Flags & { buyer?: string }): Promise<Status> {
  return compute(gameCommand(flags))(path, flags);
}
