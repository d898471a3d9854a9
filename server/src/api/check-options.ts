import { inspect } from 'node:util';
import { OPTION_RULES, type OptionRule, wholeRule } from '../market/options';
import { Failure } from '../numerics/failure';
import { MOST_POINTS, RATIOS } from '../sweep/results';
import type { Command } from './engine';

export type CallName = Command | 'check' | 'sweep' | 'hardest';

type Rule = [takes: string, accepts: (value: unknown) => boolean];

const ofType = (type: string, takes: string): Rule => [takes, value => typeof value === type];
const oneOrMore = (type: string, takes: string): Rule => [
  `${takes}, or a list of them`,
  value => [value].flat().length > 0 && [value].flat().every(entry => typeof entry === type),
];
const fromOption = ({ takes, words, accepts }: OptionRule): Rule => [
  takes,
  value => words?.includes(value as string) ?? (typeof value === 'number' && !!accepts?.(value)),
];

/** A `Map` or an array would pass for an object, and set nothing. */
function isAssignments(set: unknown): boolean {
  const isValue = (value: unknown): boolean => typeof value === 'string' || Number.isFinite(value);
  return Object.prototype.toString.call(set) === '[object Object]' && Object.values(set as object).every(isValue);
}

const SHARED: Record<string, Rule> = {
  ...Object.fromEntries(Object.entries(OPTION_RULES).map(([name, rule]) => [name, fromOption(rule)])),
  set: ['an object that gives each name a number, or a text such as "1/3"', isAssignments],
  file: ofType('string', 'a path'),
  signal: ['an AbortSignal', value => typeof (value as AbortSignal | null)?.throwIfAborted === 'function'],
  onProgress: ofType('function', 'a function'),
  // These shape the command line's text, and change no record.
  json: ofType('boolean', 'true or false'),
  digits: ofType('number', 'a number'),
};

const RATIO: OptionRule = { takes: `one of ${RATIOS.join(', ')}`, words: RATIOS };

const OWN: Partial<Record<CallName, Record<string, Rule>>> = {
  welfare: { pricing: oneOrMore('string', 'a name') },
  sweep: {
    over: oneOrMore('string', 'a name or NAME=VALUES'),
    points: fromOption(wholeRule(2, MOST_POINTS)),
    revenue: ofType('boolean', 'true or false'),
    pricing: oneOrMore('string', 'a name'),
  },
  hardest: { ratio: fromOption(RATIO), pricing: ofType('string', 'a name') },
  game: {
    buyer: ofType('string', "a buyer's name"),
    q: oneOrMore('number', 'a number'),
    unequal: ofType('boolean', 'true or false'),
  },
};

/** A misspelt option is refused, since ignoring it would give figures other than those asked for. */
export function checkOptions(command: CallName, options: unknown): void {
  const refusal = (message: string): Failure => new Failure('bad-request', message);
  if (typeof options !== 'object' || options === null) throw refusal('The options must be an object.');
  const rules = new Map(Object.entries({ ...SHARED, ...OWN[command] }));
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    const rule = rules.get(name);
    if (!rule) throw refusal(`${command} has no option '${name}'. It takes ${[...rules.keys()].join(', ')}.`);
    if (!rule[1](value)) throw refusal(`The option ${name} must be ${rule[0]}, but it is ${inspect(value)}.`);
  }
  if (command === 'hardest' && !given.some(([name]) => name === 'ratio'))
    throw refusal(`hardest needs the option ratio: ${RATIO.takes}.`);
}
