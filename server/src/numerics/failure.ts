export type FailureKind = 'too-large' | 'out-of-time' | 'solver' | 'bad-request';

/** A computation that cannot give an answer. The message is for users: the problem, then the remedy. */
export class Failure extends Error {
  override readonly name = 'Failure';

  constructor(
    readonly kind: FailureKind,
    message: string,
  ) {
    super(message);
  }
}

/** Undefined when the work turns out to be too large. */
export function unlessTooLarge<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure && error.kind === 'too-large') return undefined;
    throw error;
  }
}

/** For a figure that may be left out, whatever stops it. */
export async function unlessItFails<Result>(work: () => Result | Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
