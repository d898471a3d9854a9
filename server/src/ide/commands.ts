/** What lenses ask the server to do. The first argument of each, but `importFiles`, is the document's URI. */
export const COMMANDS = {
  computePrices: 'pricelens.computePrices',
  computeRevenue: 'pricelens.computeRevenue',
  /** Then the buyer's name; without it, the market's game. */
  computeGame: 'pricelens.computeGame',
  /** Then, to stop one run and not all, its `ResultKey`. */
  cancel: 'pricelens.cancel',
  /** Then the pricing's name, or a price for each item; without either the user is asked. */
  insertPrices: 'pricelens.insertPrices',
  openReport: 'pricelens.openReport',
  /** Then, to save an open page as it stands, its kind; without that, the report is finished first. */
  saveReport: 'pricelens.saveReport',
  /** Evaluates the `prices` blocks that have no fresh figures. */
  evaluatePrices: 'pricelens.evaluatePrices',
  showActions: 'pricelens.showActions',
  /** Then the names of one or two parameters; without them, or with a null for the second, the user is asked. */
  sweep: 'pricelens.sweep',
  /** Then the ratio, or the user is asked; then the parameter over which to show the result. */
  findHardest: 'pricelens.findHardest',
  /** Then the new values of parameters, by name. */
  setParameters: 'pricelens.setParameters',
  /** Then a `Topic`. */
  explain: 'pricelens.explain',
  /** Takes a list of file URIs and the import's options, and returns the market's text and notes. */
  importFiles: 'pricelens.importFiles',
} as const;
