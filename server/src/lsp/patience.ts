/** How long a request that the user is not waiting on may wait for a large file to be checked. */
const PATIENCE_MS = 250;

/** The answer, or undefined if it is slow in coming. */
export async function ifSoon<Answer>(answer: Promise<Answer>): Promise<Answer | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const tooLate = new Promise<undefined>(resolve => (timer = setTimeout(() => resolve(undefined), PATIENCE_MS)));
  try {
    return await Promise.race([answer, tooLate]);
  } finally {
    clearTimeout(timer);
  }
}
