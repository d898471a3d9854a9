import type { Bundle, Index } from '../../market/expression';

const ITEMS_SHOWN = 12;

/** Fifteen digits show any difference that counts, and none of the rounding. */
export function numberText(value: number): string {
  return String(Number(value.toPrecision(15)));
}

export function bundleText(bundle: Bundle, items: readonly string[]): string {
  const names = bundle.map(item => items[item]);
  if (names.length <= ITEMS_SHOWN) return `{${names.join(', ')}}`;
  return `{${names.slice(0, ITEMS_SHOWN - 2).join(', ')}, and ${names.length - ITEMS_SHOWN + 2} more}`;
}

/** `i = 2, j = 3`, outermost first. */
export function indexText({ name, value, outer }: Index): string {
  return `${outer ? `${indexText(outer)}, ` : ''}${name} = ${value}`;
}
