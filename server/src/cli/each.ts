import { expandPattern } from './patterns';
import { requireOneInput } from './read';
import { STATUS, type Status } from './status';
import { complain } from './terminal';

async function gravestOf(paths: string[], handle: (path: string) => Promise<Status>): Promise<Status> {
  let gravest: Status = STATUS.done;
  for (const path of paths) {
    const status = await handle(path).catch(complain);
    if (status > gravest) gravest = status;
  }
  return gravest;
}

/** One file or pattern that cannot be handled does not stop the rest. The status is the gravest of theirs. */
export async function forEachFile(paths: string[], handle: (path: string) => Promise<Status>): Promise<Status> {
  requireOneInput(paths);
  return gravestOf(paths, async path => gravestOf(expandPattern(path), handle));
}
