import type { RevenueResult } from '../../api/records';
import { format } from '../figures';
import { mechanismWords } from '../mechanisms';
import { paragraphs } from '../names';
import {
  bestMechanism,
  estimateKey,
  holdsEstimate,
  menuKey,
  revenueAnswer,
  revenueOptimum,
  revenueTheorem,
} from '../sentences';
import { benchmarksTable, mechanismsTable, mechanismTables, menuTable, optionsWithin } from '../tables/revenue';
import { answerText, factsText, headed, notesText, PANEL_ROWS, tableText, titledTable, wrap } from './layout';
import type { Fact, TextStyle } from './layout';

const MOST_ROWS = 40;

function menuText({ optimalMenu: menu }: RevenueResult, style: TextStyle): string {
  if (!menu?.length) return '';
  // A longer table would be set in panels, which could part an option's rows.
  const shown = optionsWithin(menu, PANEL_ROWS);
  return `${titledTable(menuTable(menu.slice(0, shown), style.digits), style)}\n${wrap(menuKey(menu, shown, '--json'), style, '  ')}`;
}

export function revenueText(result: RevenueResult, style: TextStyle): string {
  const { theorem, core, notes, confidence, items } = result;
  const { digits } = style;
  const best = bestMechanism(result);
  const facts: Fact[] = [['Rev', revenueOptimum(result, digits)]];
  if (theorem) facts.push(['Theorem', revenueTheorem(theorem.factor, digits)]);
  if (core) {
    facts.push([
      'Core',
      `${format.price(core.value, core.exact, digits)}, priced at q = ${format.capacity(core.q, digits)}`,
    ]);
  }
  const steps = mechanismWords(result, best).steps.map((step, at) => wrap(step, style, `  ${at + 1}. `));
  return paragraphs(
    answerText(revenueAnswer(result, digits), style),
    tableText(mechanismsTable(result, digits), style),
    titledTable(benchmarksTable(result, digits), style),
    factsText(facts, style),
    headed(`How to run ${best.name}`, steps.join('\n'), style),
    ...mechanismTables(result, best, digits).map(table => titledTable(table, style, Math.max(MOST_ROWS, items.length))),
    menuText(result, style),
    notesText(
      [
        `The prices and fees of ${best.name} are rounded down here. The figures are for the unrounded ones, which --json gives.`,
        ...(holdsEstimate(result) ? [estimateKey(confidence)] : []),
        ...notes,
      ],
      style,
    ),
  );
}
