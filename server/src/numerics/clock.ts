// The computations read the clock through this file alone. A deadline is a time in milliseconds, and may be infinite.

export function deadlineIn(seconds: number): number {
  return Date.now() + 1000 * seconds;
}

export function secondsUntil(deadline: number): number {
  return (deadline - Date.now()) / 1000;
}

export function isPast(deadline: number): boolean {
  return Date.now() >= deadline;
}

/** The deadline of a step that may use a share of the time left. */
export function shareOfTime(deadline: number, share: number): number {
  return deadlineIn(share * secondsUntil(deadline));
}

/** The seconds that a run may outlast its time limit: searches stop at the limit, and what they found is then evaluated. */
export function graceAfter(timeLimit: number): number {
  return Math.max(3, timeLimit / 2);
}
