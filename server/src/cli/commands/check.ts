import { checkRecord, type Findings, isSound, isWrongCall } from '../../api/findings';
import { checkText } from '../../present/text/check';
import { forEachFile } from '../each';
import { reportErrors } from '../faulty-file';
import type { Flags } from '../flags';
import { examineFile } from '../source';
import { STATUS, type Status } from '../status';
import { print, printJson, styleOf } from '../terminal';

export async function check(paths: string[], flags: Flags): Promise<Status> {
  const files: Findings[] = [];
  let gap = '';
  const status = await forEachFile(paths, async path => {
    const findings = await examineFile(path, flags);
    if (isWrongCall(findings)) return reportErrors(findings, flags);
    if (flags.json) files.push(findings);
    else print(gap + checkText(findings, findings.market, styleOf(process.stdout)));
    gap = '\n';
    return isSound(findings) ? STATUS.done : STATUS.faulty;
  });
  if (files.length > 0) printJson({ ...checkRecord(files), ok: status === STATUS.done });
  return status;
}
