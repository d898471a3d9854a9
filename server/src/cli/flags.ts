import { Command, InvalidArgumentError, Option } from 'commander';
import type { Assignments } from '../market/family';
import { OPTION_RULES, type OptionRule, type Overrides, wholeRule } from '../market/options';
import { MOST_DIGITS } from '../present/numbers';

/** What every command that reads a market accepts. */
export interface Flags extends Overrides {
  json?: boolean;
  digits?: number;
  set?: Assignments;
}

/** Stricter than `Number`, which reads an empty string as 0 and takes `0x10`. */
const DECIMAL = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** `0.25`, `1e-3`, `25%` or `1/4`; otherwise NaN. */
function numberIn(text: string): number {
  const decimal = (part: string): number => (DECIMAL.test(part) ? Number(part) : NaN);
  const trimmed = text.trim();
  const parts = trimmed.split('/');
  if (parts.length === 2) return decimal(parts[0]) / decimal(parts[1]);
  return trimmed.endsWith('%') ? decimal(trimmed.slice(0, -1)) / 100 : decimal(trimmed);
}

/** A percentage or a fraction is taken only if `isShare`. */
function parser({ takes, accepts }: OptionRule, isShare = false): (text: string) => number {
  return text => {
    const value = isShare || DECIMAL.test(text) ? numberIn(text) : NaN;
    if (!Number.isFinite(value) || !accepts?.(value)) throw new InvalidArgumentError(`Expected ${takes}.`);
    return value;
  };
}

export const wholeNumber = (least: number, most?: number): ((text: string) => number) => parser(wholeRule(least, most));
const share = parser({ ...OPTION_RULES.epsilon, takes: 'a number above 0 and below 1, such as 0.01 or 1%' }, true);
export const capacity = parser(
  { takes: 'numbers above 0 and at most 1, such as 0.5,1/4', accepts: q => q > 0 && q <= 1 },
  true,
);

/** A flag that takes a comma-separated list, and may be repeated. */
export function listOf<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...new Set([...earlier, ...text.split(',').map(parse)])];
}

/** Keeps each use of a flag as it was typed. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** A quoted name may hold `=`, and a value never does. Of two values for a name, the later counts. */
function assignment(text: string, earlier: Assignments = {}): Assignments {
  const split = text.lastIndexOf('=');
  const name = text.slice(0, Math.max(0, split)).trim();
  if (name === '') throw new InvalidArgumentError('Expected NAME=VALUE, such as n=5.');
  return { ...earlier, [name]: text.slice(split + 1) };
}

export const JSON_FLAG = ['--json', 'print the result as JSON'] as const;
export const seed = parser(OPTION_RULES.seed);

export function withSharedFlags(command: Command): Command {
  return command
    .option(...JSON_FLAG)
    .option('--digits <n>', 'significant digits in text and reports (default: 3)', wholeNumber(1, MOST_DIGITS))
    .option('--set <name=value>', 'replace a constant let, as in n=5; may be repeated', assignment)
    .optionsGroup("Computation (each overrides the file's settings):")
    .addOption(new Option('--method <method>', 'whether to sample').choices(OPTION_RULES.method.words))
    .option('--samples <n>', 'how many samples to draw', parser(OPTION_RULES.samples))
    .option('--seed <n>', 'seed for sampling and searches (default: 1)', seed)
    .option('--epsilon <share>', 'sample until intervals are within this share of the optimum', share)
    .option('--zeta <chance>', 'the chance that an interval misses (default: 0.05)', share)
    .option('--threads <n>', 'worker threads; results do not depend on it', parser(OPTION_RULES.threads))
    .option(
      '--time-limit <seconds>',
      'searches return their best so far; any other step fails',
      parser(OPTION_RULES.timeLimit),
    );
}

/** For commands that compute nothing, so that a script can pass one set of flags to every command. */
export function withIdleFlags(command: Command): void {
  for (const option of withSharedFlags(new Command()).options)
    if (!command.options.some(own => own.long === option.long)) command.addOption(option.hideHelp());
}
