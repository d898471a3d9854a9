import { isDeepStrictEqual } from 'node:util';

/** Wording may change. Numbers, names and codes may not. */
const PROSE = new Set(['notes', 'message', 'description']);

/** Figures that are null where they are out of reach, and so may come within it. */
const OPTIONAL = /\.(floor|onlineOptimum)$/;
/** A search may find other prices, if they are no worse in what it aims at. */
const SEARCHED = { safest: 'floor', tuned: 'welfare' };

const isClose = (a, b) => Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b)) + 1e-12;
const typeOf = value => (value === null ? 'null' : Array.isArray(value) ? 'list' : typeof value);
const isEstimate = value => value.exact === false && 'low' in value;

/**
 * The ways in which a record breaks what an earlier release printed. Fields, and entries with new names, may be added.
 * An estimate may move within its interval, and so may the numbers that come from the same samples.
 */
export function differences(then, now, path = '', sampled = false) {
  if (then === null && OPTIONAL.test(path) && now?.value >= 0) return [];
  if (typeOf(then) !== typeOf(now)) return [`${path} was ${typeOf(then)} and is ${typeOf(now)}`];
  if (typeof then !== 'object' || then === null) {
    const same = typeof then === 'number' ? sampled || isClose(then, now) : then === now;
    return same ? [] : [`${path} was ${then} and is ${now}`];
  }
  if (Array.isArray(then)) {
    const isNamed = /\.(pricings|mechanisms)$/.test(path);
    if (!isNamed && then.length !== now.length) return [`${path} had ${then.length} entries and has ${now.length}`];
    return then.flatMap((entry, at) =>
      differences(entry, isNamed ? now.find(({ name }) => name === entry.name) : now[at], `${path}[${at}]`, sampled),
    );
  }
  const aim = /\.pricings\[\d+\]$/.test(path) && SEARCHED[then.name];
  if (aim && !isDeepStrictEqual(then.prices, now.prices)) {
    const lost = Object.keys(then).filter(key => !Object.hasOwn(now, key));
    const isAsGood = now[aim].value >= (then[aim].low ?? then[aim].value) * (1 - 1e-6);
    return [...lost.map(key => `${path}.${key} is gone`), ...(isAsGood ? [] : [`${path}.${aim} has fallen`])];
  }
  if (then.optimumSource && then.optimum.bound === 'upper' && now.optimumSource !== then.optimumSource) {
    // A bound on Rev may give way to a lower one, or to Rev itself, which no mechanism of that release may pass.
    const { value } = now.optimum;
    const isBetween =
      value <= then.optimum.value && then.mechanisms.every(({ revenue }) => (revenue.low ?? revenue.value) <= value);
    const { optimum, optimumSource } = now;
    return isBetween
      ? differences({ ...then, optimum, optimumSource }, now, path, sampled)
      : [`${path}.optimum is ${value}`];
  }
  if (isEstimate(then) && !(now.value >= then.low - 1e-9 && now.value <= then.high + 1e-9))
    return [`${path} was from ${then.low} to ${then.high} and is ${now.value}`];
  return Object.entries(then).flatMap(([key, value]) => {
    if (!Object.hasOwn(now, key)) return [`${path}.${key} is gone`];
    if (PROSE.has(key)) return typeOf(value) === typeOf(now[key]) ? [] : [`${path}.${key} has another type`];
    return differences(value, now[key], `${path}.${key}`, isEstimate(then) || key === 'priceErrors' || sampled);
  });
}
