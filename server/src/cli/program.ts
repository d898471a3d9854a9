import { Command, Option } from 'commander';
import { version } from '../../../package.json';
import type { Commands } from '../api/engine';
import { DEFAULT_POINTS, MOST_POINTS, PRICING_NAMES, RATIOS } from '../api/records';
import { RANDOM_KINDS } from '../generate/request';
import { IMPORT_FORMATS } from '../import/options';
import { escapeTerminal } from '../present/escape';
import { capacity, JSON_FLAG, listOf, repeated, seed, wholeNumber, withIdleFlags, withSharedFlags } from './flags';
import type { Flags } from './flags';
import type { Status } from './status';

const FILE = 'a market file, or - for standard input';
const FILES = 'market files or patterns such as *.auction, or - for standard input';

const PRICING_FLAG = [
  '--pricing <name,...>',
  `only these: ${PRICING_NAMES.join(', ')} or the file's own`,
  repeated,
] as const;

const EPILOGUE = `
Examples:
  pricelens generate random --items 3 > market.auction
  pricelens welfare market.auction
  pricelens report market.auction -o market.html
  pricelens sweep family.auction --over n=2..12

Exit status:
  0  done
  1  a file has an error
  2  a wrong call, or a file that cannot be read or written
  3  a computation was too large, ran out of time, or failed`;

/** Loads a command's code only when it is called, which keeps the others from slowing its start. */
function lazily<A extends unknown[]>(
  load: () => Promise<(...args: A) => Promise<Status>>,
): (...args: A) => Promise<void> {
  return async (...args) => {
    process.exitCode = await (await load())(...args);
  };
}

function addMarketCommands(program: Command): void {
  const compute = (name: keyof Commands): ((path: string, flags: Flags) => Promise<void>) =>
    lazily(async () => (await import('./commands/compute')).compute(name));
  const command = (name: string, description: string): Command => program.command(name).description(description);
  [
    command('check', 'find the faults in market files')
      .argument('<file...>', FILES)
      .action(lazily(async () => (await import('./commands/check')).check)),
    command('prices', 'compute the log-log prices and their certificate')
      .argument('<file>', FILE)
      .action(compute('prices')),
    command('welfare', 'compare pricings by guarantee, welfare and revenue')
      .argument('<file>', FILE)
      .option(...PRICING_FLAG)
      .action(compute('welfare')),
    command('revenue', 'compare simple mechanisms with auctions and the optimal revenue')
      .argument('<file>', FILE)
      .action(compute('revenue')),
    command('report', 'write the results, with charts, as one offline page')
      .argument('<file>', FILE)
      .requiredOption('-o, --output <file>', 'the HTML file to write, or - for standard output')
      .option('--charts <folder>', 'also write each chart there, as SVG and as pgfplots source')
      .action(lazily(async () => (await import('./commands/report')).report)),
    command('game', 'solve the zero-sum game of the market, or of one buyer')
      .argument('<file>', FILE)
      .option('--buyer <name>', 'a buyer with one type (default: the whole market)')
      .option('--q <q,...>', 'capacities, such as 0.5,1/4 (default: the ladder)', listOf(capacity))
      .option('--unequal', 'with --buyer, also search for a separate q for each item')
      .action(lazily(async () => (await import('./commands/compute')).game)),
    command('sweep', 'run welfare at each value of one or two parameters')
      .argument('<file>', FILE)
      .option(
        '--over <name[=values]>',
        'a let, and values such as 2..12, 0.1,0.2 or (0.01,1) (default: the first parameter)',
        repeated,
      )
      .option(
        '--points <n>',
        `how many values an interval gets (default: ${DEFAULT_POINTS})`,
        wholeNumber(2, MOST_POINTS),
      )
      .option('--revenue', 'run revenue too')
      .option(...PRICING_FLAG)
      .option('--csv', 'print the table as CSV')
      .option('-o, --output <file>', 'the chart to write (.svg, or .tex for pgfplots), or - for standard output')
      .action(lazily(async () => (await import('./commands/family')).sweep)),
    command('hardest', 'search the parameters for the lowest ratio')
      .argument('<file>', FILE)
      .addOption(
        new Option('--ratio <ratio>', 'a share of the optimum, or for revenue of Rev')
          .choices(RATIOS)
          .makeOptionMandatory(),
      )
      .option('--pricing <name>', 'for worst-case, welfare and floor (default: log-log)')
      .action(lazily(async () => (await import('./commands/family')).hardest)),
  ].forEach(withSharedFlags);
}

function addGenerate(program: Command): void {
  const generate = program.command('generate').description('print a market from a family').helpCommand(false);
  const family = (name: string, description: string): Command =>
    generate
      .command(name)
      .description(description)
      .option(...JSON_FLAG)
      .action(lazily(async () => (await import('./commands/generate')).printInstance));
  family('lower-bound', 'the hard family of Theorem 6.1').requiredOption(
    '--level <L>',
    'level L has 2^(2^L) items',
    wholeNumber(0),
  );
  family('vector-cover', 'the set-cover valuation on the vectors of k bits').requiredOption(
    '--k <K>',
    'it has 2^K - 1 items',
    wholeNumber(0),
  );
  family('random', 'a seeded random market')
    .addOption(new Option('--kind <kind>', 'the kind of valuation (default: mixed)').choices(RANDOM_KINDS))
    .option('--items <m>', 'how many items (default: 4)', wholeNumber(1))
    .option('--buyers <n>', 'how many buyers (default: 3)', wholeNumber(1))
    .option('--types <t>', 'valuations for each buyer, or values for each item (default: 2)', wholeNumber(1))
    .option('--independent', "draw each item's value on its own")
    .option('--seed <n>', 'which market (default: 1)', seed);
  generate.commands.forEach(withIdleFlags);
}

function addFileCommands(program: Command): void {
  program
    .command('import')
    .description('print CATS, SATS or table files as a market file')
    .argument('<file...>', 'files or patterns, all on the same goods, or - for standard input')
    .addOption(new Option('--format <format>', 'what the files hold (default: detect)').choices(IMPORT_FORMATS))
    .option('--unit-demand', 'read a table of values as unit-demand buyers')
    .addOption(new Option('--decimal <mark>', 'the decimal mark (default: detect)').choices(['point', 'comma']))
    .option('--encoding <name>', 'such as windows-1252 (default: detect)')
    .option('--header', "a table's first row holds names (default: detect)")
    .option('--no-header', "a table's first row holds values")
    .option(...JSON_FLAG)
    .action(lazily(async () => (await import('./commands/import')).printImport));
  program
    .command('format')
    .description('format market files in place')
    .argument('<file...>', 'market files or patterns, or - to format standard input to standard output')
    .option('--check', 'change nothing; list the files that would change, and exit 1 if there are any')
    .option(...JSON_FLAG)
    .action(lazily(async () => (await import('./commands/format')).formatFiles));
  program.commands.filter(command => ['import', 'format'].includes(command.name())).forEach(withIdleFlags);
  program
    .command('lsp')
    .description('run the language server, for any editor')
    .option('--stdio', 'speak over standard input and output, which is the only way')
    // Some clients add this flag of their own accord, and the protocol library reads it.
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .action(async () => (await import('../lsp/main')).startServer());
}

export function buildProgram(): Command {
  const program = new Command('pricelens')
    .description('Check a market, and compute posted prices with welfare and revenue guarantees.')
    .version(version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [command]', 'print the help for a command')
    .configureHelp({ subcommandTerm: command => command.name() })
    .configureOutput({ outputError: (text, write) => write(text.split('\n').map(escapeTerminal).join('\n')) })
    .showHelpAfterError('Add --help to see what is accepted.')
    .addHelpText('after', EPILOGUE)
    .exitOverride();
  addMarketCommands(program);
  addGenerate(program);
  addFileCommands(program);
  return program;
}
