export const IMPORT_FORMATS = ['cats', 'sats', 'bids', 'values'] as const;
export type ImportFormat = (typeof IMPORT_FORMATS)[number];

export type DecimalMark = 'point' | 'comma';

/** Each is worked out from the file when it is not given. */
export interface ImportOptions {
  format?: ImportFormat;
  /** For tables of values: each buyer wants one item. */
  unitDemand?: boolean;
  decimal?: DecimalMark;
  encoding?: string;
  /** Whether a CSV table has a header row. */
  header?: boolean;
}
