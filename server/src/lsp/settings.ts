import type { Market } from '../market/market';
import { OPTION_RULES, type OptionRule, type Overrides, overridesOf, wholeRule } from '../market/options';
import { DEFAULT_DIGITS, MOST_DIGITS } from '../present/numbers';

export interface EditorSettings extends Pick<Overrides, 'threads' | 'timeLimit' | 'epsilon' | 'zeta'> {
  digits: number;
  live: boolean;
  recomputeOnSave: boolean;
}

const MOST_THREADS = 64;

/** A setting that cannot be used falls back to its default, and `complain` hears of it. */
export function readSettings(section: unknown, complain: (message: string) => void): EditorSettings {
  const given = new Map<string, unknown>(Object.entries(section ?? {}));
  const number = (key: string, { accepts, takes }: OptionRule): number | undefined => {
    const value = given.get(key);
    if (typeof value === 'number' && accepts?.(value)) return value;
    const unset = value === undefined || value === null || (value === 0 && key !== 'digits');
    if (!unset) complain(`The setting pricelens.${key} is ignored: it must be ${takes}.`);
    return undefined;
  };
  return {
    digits: number('digits', wholeRule(1, MOST_DIGITS)) ?? DEFAULT_DIGITS,
    threads: number('threads', { ...wholeRule(1, MOST_THREADS), takes: `a whole number from 0 to ${MOST_THREADS}` }),
    timeLimit: number('timeLimit', { ...OPTION_RULES.timeLimit, takes: 'a number of seconds, or 0 for no limit' }),
    epsilon: number('epsilon', OPTION_RULES.epsilon),
    zeta: number('zeta', OPTION_RULES.zeta),
    live: given.get('live') !== false,
    recomputeOnSave: given.get('recomputeOnSave') === true,
  };
}

/** The settings that can change a result. */
export const requestFor = ({ timeLimit, epsilon, zeta }: Overrides): Overrides => ({ timeLimit, epsilon, zeta });

/**
 * The editor's settings are only defaults: a file that says how to sample gives everyone the same figures. `own` names
 * the settings that the file has.
 */
export function overridesFor(own: string[], { threads, timeLimit, epsilon, zeta }: EditorSettings): Overrides {
  const saysHow = own.includes('samples') || own.includes('epsilon');
  return { threads, timeLimit, epsilon: saysHow ? undefined : epsilon, zeta: own.includes('zeta') ? undefined : zeta };
}

export function overridesForMarket(market: Market, settings: EditorSettings): Overrides {
  return overridesFor(Object.keys(overridesOf(market.settings)), settings);
}
