#!/usr/bin/env node
import { CommanderError } from 'commander';
import { buildProgram } from './program';
import { withInterruptStatus } from './signals';
import { STATUS } from './status';
import { complain, watchStreams } from './terminal';

watchStreams();
// The language server outlives its command, and looks after its own faults.
if (process.argv[2] !== 'lsp') process.on('uncaughtException', error => process.exit(complain(error)));

// Setting the status, and not calling `process.exit`, lets a long result drain into a slow pipe.
withInterruptStatus(() => buildProgram().parseAsync()).catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? STATUS.done : STATUS.wrongCall;
  else process.exitCode = complain(error);
});
