import { numberText } from '../../language/check/wording';
import type { BuyerFacts, ClassWitness, Marginal } from '../../market/market';
import { CLASS_WORDS } from '../buyers';
import { format } from '../figures';
import { listNames, paragraphs } from '../names';
import type { Markup } from './markup';

/** Every item is named, since a witness is there to be checked. */
const bundleText = (names: string[]): string => `{${names.length > 0 ? listNames(names) : ''}}`;

/** In lowest terms. */
function fractionText(weight: number, denominator: number): string {
  const count = Math.round(weight * denominator);
  let divisor = count;
  while (count % divisor !== 0 || denominator % divisor !== 0) divisor--;
  return divisor === denominator ? String(count / divisor) : `${count / divisor}/${denominator / divisor}`;
}

/** The claim in a sentence, and the values that bear it out. */
function evidenceOf(witness: ClassWitness): [sentence: string, rows: string[][]] {
  if (witness.not === 'xos') {
    const { bundle, value, cover, denominator, coverValue } = witness;
    return [
      `${bundleText(bundle)} is worth ${numberText(value)}, but these parts cover each of its items ` +
        `with a total weight of 1 or more, and their weighted values add up to only ${numberText(coverValue)}.`,
      [
        ['Part', 'Weight', 'Value'],
        ...cover.map(part => [bundleText(part.bundle), fractionText(part.weight, denominator), numberText(part.value)]),
      ],
    ];
  }
  const { item, smaller, larger } = witness;
  const adds = ({ bundle, marginal }: Marginal): string =>
    `${numberText(marginal)} ${bundle.length > 0 ? `to ${bundleText(bundle)}` : 'on its own'}`;
  return [
    `${item} adds ${adds(smaller)}, but ${adds(larger)}.`,
    [
      ['Bundle', 'Value', `With ${item}`],
      ...[smaller, larger].map(each => [
        bundleText(each.bundle),
        numberText(each.value),
        numberText(each.valueWithItem),
      ]),
    ],
  ];
}

/** Values are given in full, whatever `digits` is, or a narrow inequality would read as an equality. */
export function explainWitness({ classWitness, types }: BuyerFacts, digits: number, style: Markup): string | undefined {
  if (!classWitness) return undefined;
  const { not, type } = classWitness;
  const [sentence, rows] = evidenceOf(classWitness);
  const which =
    types === 1 ? '' : `in type ${type.index} of ${types} (chance ${format.percent(type.probability, digits)}), `;
  return paragraphs(
    `${style.strong(`Not ${CLASS_WORDS[not][0]}`)}: ${style.text(which + sentence)}`,
    style.table(rows),
  );
}
