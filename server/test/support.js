import { readdirSync, readFileSync } from 'node:fs';
import { analyze } from '../src/language/analyze';
import { ALLOWANCES } from '../src/numerics/budget';

const CASES = new URL('./cases/', import.meta.url);

/** The names of the files in cases/, without their extension. */
export const CASE_NAMES = readdirSync(CASES)
  .filter(file => file.endsWith('.auction'))
  .map(file => file.slice(0, -8));

/** `name` may be given with or without `.auction`. */
export function caseText(name) {
  return readFileSync(new URL(name.endsWith('.auction') ? name : `${name}.auction`, CASES), 'utf8');
}

/** The market of a text that has no errors. */
export function marketOf(text, options) {
  const { market, problems } = analyze(text, options);
  if (market) return market;
  throw new Error(problems.map(({ code, message }) => `${code}: ${message}`).join('\n'));
}

/** The constant or random number that a term stands for, unchecked. Undefined if it cannot be lowered. */
export function numberOf(term) {
  const { value } = analyze(`let number = ${term}`).symbols.find(({ name }) => name === 'number');
  return value?.node ?? value?.value;
}

/** For the tests of a `describe` that do not depend on how long a search goes on, or that need it to give up. */
export function useSmallerAllowances(sections) {
  const usual = structuredClone(ALLOWANCES);
  const assign = from => Object.keys(sections).forEach(name => Object.assign(ALLOWANCES[name], from[name]));
  before(() => assign(sections));
  after(() => assign(usual));
}
