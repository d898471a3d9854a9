// Which licences PriceLens may bundle, and their standard texts.
import { existsSync, readFileSync } from 'node:fs';

/** Each allows its code into a GPL-3.0 program. Read a licence before adding it. */
const KNOWN = new Set([
  '0BSD',
  'Apache-2.0',
  'BlueOak-1.0.0',
  'BSD-2-Clause',
  'BSD-3-Clause',
  'CC0-1.0',
  'GPL-3.0',
  'GPL-3.0-only',
  'GPL-3.0-or-later',
  'ISC',
  'MIT',
  'Unlicense',
  'Zlib',
]);

/** Takes an SPDX expression. Where it mixes AND with OR, every licence in it must be known. */
export function isKnown(licence) {
  const names = licence.replace(/[()]/g, '').split(/ (?:AND|OR) /);
  return licence.includes(' AND ') ? names.every(name => KNOWN.has(name)) : names.some(name => KNOWN.has(name));
}

/** A file of texts/, or undefined. */
export function storedText(name) {
  const file = new URL(`texts/${name}.txt`, import.meta.url);
  return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
}
