// What Linux tells of a process and its children. Tests that need it are skipped elsewhere.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export const CAN_SEE_PROCESSES = existsSync('/proc/self/status');

/** Undefined once the process has ended, even if nobody has collected its exit status. */
export function processOf(pid) {
  let status;
  try {
    status = readFileSync(`/proc/${pid}/status`, 'utf8');
  } catch {
    return undefined;
  }
  if (!status.includes('VmRSS')) return undefined;
  const field = name => Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(status)[1]);
  return { pid, parent: field('PPid'), megabytes: field('VmRSS') / 1024, threads: field('Threads') };
}

export const childrenOf = pid =>
  readdirSync('/proc')
    .map(Number)
    .filter(Boolean)
    .map(processOf)
    .filter(found => found?.parent === pid);

/** Processes end in their own time. `fault` says what is still wrong, if anything. */
export async function eventually(fault) {
  for (let wait = 0, found; (found = fault()); wait++) {
    assert.ok(wait < 600, found);
    await sleep(50);
  }
}
