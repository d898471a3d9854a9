import { LIGHT } from '../style';

/** Each is a custom property of the style sheet, so that charts follow the theme. */
export const INK = {
  text: 'var(--text)',
  faint: 'var(--faint)',
  track: 'var(--track)',
  paper: 'var(--paper)',
  guarantee: 'var(--guarantee)',
  measured: 'var(--measured)',
  benchmark: 'var(--benchmark)',
  money: 'var(--money)',
  violet: 'var(--violet)',
  rose: 'var(--rose)',
  olive: 'var(--olive)',
  brown: 'var(--brown)',
  fault: 'var(--fault)',
} as const;

const ON_PAPER = new Map([...LIGHT.matchAll(/(--\w+): (#\w+)/g)].map(([, name, colour]) => [name, colour]));

/** Writes out each ink as the colour that it has on white. */
export function withPaperColours(text: string): string {
  return text.replace(/var\((--\w+)\)/g, (ink, name) => ON_PAPER.get(name) ?? ink);
}
