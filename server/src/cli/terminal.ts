import { escapeTerminal } from '../present/escape';
import { DEFAULT_DIGITS } from '../present/numbers';
import type { TextStyle } from '../present/text/layout';
import type { Progress } from '../workers/protocol';
import { withSignalsHeld } from './signals';
import { explainError, fileError, STATUS, type Status } from './status';

const WIDEST = 110;

export function styleOf(stream: NodeJS.WriteStream, digits = DEFAULT_DIGITS): TextStyle {
  const width = stream.isTTY && stream.columns > 0 ? Math.min(stream.columns, WIDEST) : WIDEST;
  return { digits, width, colour: !!stream.isTTY && stream.hasColors() };
}

/** The result, on standard output. */
export function print(text: string): void {
  process.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
}

export function printJson(record: object): void {
  print(JSON.stringify(record, null, 2));
}

/** Anything else, on standard error. */
export function remark(text: string): void {
  if (text !== '') process.stderr.write(`${text}\n`);
}

export function complain(error: unknown): Status {
  const { message, status } = explainError(error);
  remark(`error: ${escapeTerminal(message)}`);
  return status;
}

/** A reader that has had enough, such as `head`, is no fault. Output that is lost any other way is. */
export function watchStreams(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    complain(fileError('write', 'the output', error));
    process.exit(STATUS.wrongCall);
  });
}

/** A quick run finishes before its progress would show. */
const QUIET_MS = 300;
const BAR_WIDTH = 20;
const ERASE_LINE = '\r\u001b[K';

/** Runs `work` with a one-line progress bar on standard error, if that is a terminal. */
export function withProgress<T>(work: (onProgress?: (progress: Progress) => void) => Promise<T>): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return work();
  let latest: Progress = { stage: 'Starting', done: 0 };
  let shown = false;
  const started = Date.now();
  const timer = setInterval(() => {
    const elapsed = Date.now() - started;
    if (elapsed < QUIET_MS) return;
    const filled = Math.round(BAR_WIDTH * Math.min(1, Math.max(0, latest.done)));
    const line = `[${'#'.repeat(filled).padEnd(BAR_WIDTH)}] ${Math.floor(elapsed / 1000)} s  ${escapeTerminal(latest.stage)}`;
    stderr.write(ERASE_LINE + line.slice(0, styleOf(stderr).width - 1));
    shown = true;
  }, 100);
  return withSignalsHeld(
    () => work(progress => (latest = progress)),
    () => {
      clearInterval(timer);
      if (shown) stderr.write(ERASE_LINE);
    },
  );
}
