import { checkRecord, type Findings, isWrongCall } from '../api/findings';
import { diagnosticsText } from '../present/text/diagnostics';
import type { Flags } from './flags';
import { STATUS, type Status } from './status';
import { printJson, remark, styleOf } from './terminal';

/** For a file with errors. A wrong `--set` is a fault of the call, and so prints no record. */
export function reportErrors(findings: Findings, { json }: Flags): Status {
  const status = isWrongCall(findings) ? STATUS.wrongCall : STATUS.faulty;
  if (json && status === STATUS.faulty) printJson(checkRecord([findings]));
  else remark(diagnosticsText(findings.source, findings.problems, styleOf(process.stderr)));
  return status;
}
