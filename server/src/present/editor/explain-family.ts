import type { HardestResult, RatioName } from '../../api/records';
import { paragraphs } from '../names';
import { estimateKey } from '../sentences';
import { placeText, ratioText } from '../sweep';
import { caption, type Markup } from './markup';

/** What each ratio is, for someone who must choose among them. */
export const RATIO_CHOICES: Record<RatioName, string> = {
  online: 'The best that any seller can do as the buyers arrive, over the optimum',
  ceiling: 'The highest worst case of any item prices, over the optimum',
  'worst-case': 'The welfare of the log-log prices against an adversary, over the optimum',
  welfare: 'The welfare of the log-log prices in the declared order, over the optimum',
  floor: 'The floor of the log-log prices, over the optimum',
  revenue: 'The revenue of the best simple mechanism, over the optimal revenue',
};

/** Only a finished search has measured its ratio on fresh samples, so any other is the lowest `so far`. */
export function hardestTitles({ of, ratio, set }: HardestResult, finished: boolean, digits: number): string[] {
  const [lowest, found] = [ratioText(ratio, digits), finished ? 'found' : 'so far'];
  return [
    `Lowest ${of} ratio found${finished ? '' : ' so far'}: ${lowest} at ${placeText(set)}`,
    `Lowest ${found}: ${lowest} at ${placeText(set)}`,
    `Lowest ${of} ratio ${found}: ${lowest}`,
    `Lowest ${found}: ${lowest}`,
  ];
}

export function explainHardest(result: HardestResult, finished: boolean, digits: number, style: Markup): string {
  const { of, ratio, notes, confidence } = result;
  return paragraphs(
    style.strong(style.text(hardestTitles(result, finished, digits)[0])),
    caption(style, 'sweeps', `${RATIO_CHOICES[of]}. Accept writes these values into the file.`),
    !ratio.exact && estimateKey(confidence),
    ...notes.map(style.text),
  );
}
