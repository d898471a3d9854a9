import { constants } from 'node:os';
import { runInThisContext } from 'node:vm';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** There a process cannot die by a signal: `process.kill` ends it with status 1, and Ctrl-C with 0xC000013A. */
const IS_WINDOWS = process.platform === 'win32';

/** Dying by the signal is how a shell learns to stop a loop. Failing that, the status is what a shell would show. */
function endBy(signal: NodeJS.Signals): never {
  if (!IS_WINDOWS) process.kill(process.pid, signal);
  process.exit(128 + constants.signals[signal]);
}

/**
 * Holds back Ctrl-C and its kin during the synchronous parts of `work`, then tidies and ends the process. Workers die
 * with it. While no call is under way there is no handler, so a signal ends the process at once.
 */
export async function withSignalsHeld<T>(work: () => T | Promise<T>, tidy?: () => void): Promise<T> {
  const release = (): void => SIGNALS.forEach(signal => process.off(signal, onSignal));
  const onSignal = (signal: NodeJS.Signals): void => {
    tidy?.();
    release();
    // An enclosing call has yet to tidy, and will end the process.
    if (process.listenerCount(signal) === 0) endBy(signal);
  };
  SIGNALS.forEach(signal => process.prependListener(signal, onSignal));
  try {
    return await work();
  } finally {
    // A held signal is delivered in the poll phase, which is sure to come between two immediates.
    for (let turn = 0; turn < 2; turn++) await new Promise(resolve => setImmediate(resolve));
    tidy?.();
    release();
  }
}

/** Runs a whole command so that Ctrl-C gives status 130, which on Windows takes a handler. */
export function withInterruptStatus<T>(command: () => Promise<T>): Promise<T> {
  return IS_WINDOWS ? withSignalsHeld(command) : command();
}

/** For long synchronous work, which the handler on Windows would have to wait for. */
export function interruptibly<T>(work: () => T): T {
  if (!IS_WINDOWS) return work();
  // Only a script can be interrupted, and a script sees only globals.
  const key = 'pricelens.work';
  Reflect.set(globalThis, key, work);
  try {
    return runInThisContext(`globalThis['${key}']()`, { breakOnSigint: true, displayErrors: false }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') endBy('SIGINT');
    throw error;
  } finally {
    Reflect.deleteProperty(globalThis, key);
  }
}
