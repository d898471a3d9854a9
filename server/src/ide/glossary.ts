import {
  type Builtin,
  BUILTINS,
  type DistributionName,
  type FamilyWord,
  isFunction,
  type Keyword,
  type ValuationName,
} from '../../../grammar/src';
import type { SettingName } from '../language/lower/settings';
import { DISTRIBUTIONS } from '../market/distributions';
import type { Parameter } from '../market/parameter';
import { KINDS } from '../market/valuations';

/** One way to write a built-in name. */
export interface GlossaryEntry {
  makes: 'number' | 'distribution' | 'valuation' | 'either';
  signature: string;
  snippet: string;
  meaning: string;
  /** For the parts of `signature`, in order: each one's text there, and what it is. */
  parameters?: [label: string, meaning: string][];
  /** The last part of the signature, in braces or square brackets. */
  body?: [label: string, meaning: string];
}

/** For each body of a valuation: its brackets, its label and meaning, and its snippet. */
const BODIES = {
  weights: [
    '{ ',
    ' }',
    'item: weight, ...',
    'An item, a group or * for all the rest. Each item gets its own draw.',
    '$A',
  ],
  clauses: [
    '[ ',
    ' ]',
    '{ item: weight, ... }, ...',
    'Each pair of braces gives weights to some items.',
    '{ $A }, { $B }',
  ],
  rows: ['{ ', ' }', '{items}: value, ...', 'A bundle in braces, then its value.', '{$A}: ${B:1}'],
  counts: [
    '[',
    ']',
    'v1, v2, ...',
    'The value of one item, of two, and so on. The last entry repeats.',
    '${A:1}, ${B:2}',
  ],
  parts: ['[', ']', 'valuation, ...', 'Valuations, each of which sees the whole bundle.', '$A'],
};

type Described = Pick<Parameter, 'name' | 'label' | 'meaning'> & { example: number | string };

/** From what a distribution or a kind of valuation says of itself. */
function entryOf(name: string, { meaning, parameters }: { meaning: string; parameters: Described[] }): GlossaryEntry {
  const labels = parameters.map(parameter => parameter.label ?? parameter.name);
  const called = (inside: string[]): string => (inside.length > 0 ? `${name}(${inside.join(', ')})` : name);
  const entry: GlossaryEntry = {
    makes: 'distribution',
    signature: called(labels),
    snippet: called(parameters.map(({ example }, at) => `\${${at + 1}:${example}}`)),
    meaning,
    parameters: labels.length > 0 ? labels.map((label, at) => [label, parameters[at].meaning]) : undefined,
  };
  if (name in DISTRIBUTIONS) return entry;
  const [open, close, label, about, snippet] = BODIES[BUILTINS.get(name)?.body as keyof typeof BODIES];
  const first = Math.max(1, parameters.length) + 1;
  return {
    ...entry,
    makes: 'valuation',
    signature: `${entry.signature} ${open}${label}${close}`,
    snippet: `${entry.snippet} ${open}${snippet.replace('A', `${first}`).replace('B', `${first + 1}`)}${close}`,
    body: [label, about],
  };
}

function entriesOf<Name extends string>(
  table: Record<Name, Parameters<typeof entryOf>[1]>,
): Record<Name, GlossaryEntry[]> {
  const named = Object.entries<Parameters<typeof entryOf>[1]>(table).filter(
    ([name]) => BUILTINS.has(name) && !isFunction(name),
  );
  return Object.fromEntries(named.map(([name, kind]) => [name, [entryOf(name, kind)]])) as Record<
    Name,
    GlossaryEntry[]
  >;
}

function functionEntry(
  name: string,
  meaning: string,
  ...parameters: [label: string, meaning: string][]
): GlossaryEntry[] {
  const signature = `${name}(${parameters.map(([label]) => label).join(', ')})`;
  const snippet = `${name}(${parameters.map((_, at) => `$${at + 1}`).join(', ')})`;
  return [{ makes: 'number', signature, snippet, meaning, parameters }];
}

/** What completion, signature help and hovers say of each built-in name. */
export const GLOSSARY: Record<Builtin, GlossaryEntry[]> = {
  min: [
    {
      makes: 'either',
      signature: 'min(x, y, ...)',
      snippet: 'min($1, $2)',
      meaning: 'The least of some numbers, or one valuation capped at a number.',
      parameters: [
        ['x', 'A number, or the valuation to cap.'],
        ['y, ...', 'Numbers.'],
      ],
    },
  ],
  max: [
    {
      makes: 'either',
      signature: 'max(x, y, ...)',
      snippet: 'max($1, $2)',
      meaning: 'The greatest of some numbers, or the best of some valuations for each bundle.',
      parameters: [
        ['x', 'A number or a valuation.'],
        ['y, ...', 'More of the same kind.'],
      ],
    },
  ],
  sum: [
    {
      makes: 'either',
      signature: 'sum(x, ...)',
      snippet: 'sum($4 for ${1:i} in ${2:1}..${3:n})',
      meaning: 'The sum of some numbers, or of some valuations. An empty sum is 0.',
      parameters: [['x, ...', 'Numbers or valuations, often written out by for.']],
    },
  ],
  sqrt: functionEntry('sqrt', 'The square root.', ['x', 'At least 0.']),
  exp: functionEntry('exp', 'e to the power of x.', ['x', 'A number.']),
  log: functionEntry('log', 'The natural logarithm.', ['x', 'Positive.']),
  log2: functionEntry('log2', 'The logarithm to base 2.', ['x', 'Positive.']),
  floor: functionEntry('floor', 'The greatest whole number that is at most x.', ['x', 'A number.']),
  ceil: functionEntry('ceil', 'The least whole number that is at least x.', ['x', 'A number.']),
  abs: functionEntry('abs', 'The absolute value.', ['x', 'A number.']),
  mod: functionEntry(
    'mod',
    'The remainder a - b * floor(a / b), which has the sign of b.',
    ['a', 'The number to divide.'],
    ['b', 'The divisor. Not 0.'],
  ),

  mixture: [
    {
      makes: 'either',
      signature: 'mixture { probability: outcome, ... }',
      snippet: 'mixture { ${1:1/2}: $2, ${3:1/2}: $4 }',
      meaning: 'One of some numbers, or of some valuations, each with its probability.',
      body: ['probability: outcome, ...', 'The probabilities are constants that sum to exactly 1.'],
    },
  ],
  ...entriesOf<DistributionName>(DISTRIBUTIONS),
  uniform: [
    entryOf('uniform', DISTRIBUTIONS.uniform),
    {
      makes: 'either',
      signature: 'uniform { outcome, ... }',
      snippet: 'uniform { $1 }',
      meaning: 'One of some numbers, or of some valuations, all equally likely.',
      body: ['outcome, ...', 'A range such as 1..10 lists each of its integers.'],
    },
  ],
  empirical: [
    {
      makes: 'distribution',
      signature: 'empirical(path, column)',
      snippet: 'empirical("${1:bids.csv}", ${2:1})',
      meaning: 'A row of a column in a data file, all rows being equally likely.',
      parameters: [
        ['path', 'In quotes, relative to this file.'],
        ['column', 'A header in quotes, or a position from 1.'],
      ],
    },
  ],

  ...entriesOf<ValuationName>(KINDS),
  symmetric: [
    entryOf('symmetric', KINDS.symmetric),
    entryOf('symmetric', {
      meaning: "A bundle's value depends only on how many of the listed items it holds.",
      parameters: [{ name: 'items', meaning: 'The items and groups that count.', example: '*' }],
    }),
  ],
};

export const STATEMENTS: Record<Keyword, { snippet: string; meaning: string }> = {
  items: {
    snippet: 'items ${1:a, b}',
    meaning: 'Declares items for sale, one copy of each. band[1..4] declares a group of four.',
  },
  buyer: {
    snippet: 'buyer ${1:name} = $0',
    meaning:
      'A buyer and its distribution over valuations. Buyers arrive in the order declared; name[i in 1..n] declares n.',
  },
  let: {
    snippet: 'let ${1:name} = $0',
    meaning: 'Names a number, a distribution or a valuation. Every use is a fresh draw.',
  },
  prices: {
    snippet: 'prices ${1:name} { ${2:*}: ${3:1} }',
    meaning: 'Your own item prices, to compare with the computed ones.',
  },
  settings: { snippet: 'settings { $0 }', meaning: 'How results are computed for this file.' },
};

export const WHERE = {
  snippet: 'where ${1:x} ~ $0',
  meaning: 'Draws each variable once and shares it across what comes before, so that values can be correlated.',
};

export const FAMILY_WORDS: Record<FamilyWord, typeof WHERE> = {
  for: {
    snippet: 'for ${1:i} in ${2:1}..${3:n}',
    meaning: 'Writes the entry out once for each whole number of a range, which may be empty.',
  },
  if: { snippet: 'if $0', meaning: 'Keeps only the entries that pass a test of two constants, such as i != j.' },
  in: {
    snippet: 'in { ${1:1}..${2:10} }',
    meaning:
      'Gives an index its range, or a parameter its values to try: a list in braces, or an interval as (low, high).',
  },
};

export const SETTINGS: Record<SettingName, string> = {
  seed: 'Fixes the random numbers, so that a sampled run repeats. The default is 1.',
  samples: 'How many profiles to draw when results are sampled.',
  method: 'exact lists every profile, sample draws some, and auto (the default) chooses by size.',
  allow_complements: 'With true, a valuation that is not subadditive is only a warning, and no theorem is claimed.',
  epsilon: 'Sample until the intervals are within this share of the expected optimum.',
  zeta: 'The chance that an interval may miss, when sampling to an epsilon.',
};
