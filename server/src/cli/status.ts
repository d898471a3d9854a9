import { Failure } from '../numerics/failure';
import { InputError } from '../import/input-error';

export const STATUS = { done: 0, faulty: 1, wrongCall: 2, failed: 3 } as const;
export type Status = (typeof STATUS)[keyof typeof STATUS];

/** A wrong call, or a file that cannot be read or written. */
export class CallError extends Error {}

/** What to tell the user about anything thrown, and the status to end with. */
export function explainError(error: unknown): { message: string; status: Status } {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof CallError) return { message, status: STATUS.wrongCall };
  if (error instanceof InputError) return { message, status: STATUS.faulty };
  if (error instanceof Failure)
    return { message, status: error.kind === 'bad-request' ? STATUS.wrongCall : STATUS.failed };
  return {
    message: `The command stopped unexpectedly (${message}). This is a fault in PriceLens.`,
    status: STATUS.failed,
  };
}

const REASONS = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'part of its path is not a folder'],
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['EBUSY', 'another program has it open'],
  ['ETXTBSY', 'another program has it open'],
  ['EROFS', 'the disk is read-only'],
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EFBIG', 'it would be larger than the system allows'],
  ['ELOOP', 'its links run in a circle'],
  ['ENAMETOOLONG', 'its name is too long'],
]);

export function fileError(verb: 'read' | 'write', name: string, error: unknown): CallError {
  if (error instanceof CallError) return error;
  const { code, message } = error as NodeJS.ErrnoException;
  return new CallError(`Cannot ${verb} ${name}: ${REASONS.get(code ?? '') ?? message.replace(/\.$/, '')}.`);
}
