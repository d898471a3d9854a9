// Preloaded into the command, this makes calls to the file system fail. FAULTS is a JSON list, and each entry has:
//   call, file    a function of node:fs, and how the path that it is given ends
//   code          the error to throw, or SIGKILL or SIGINT to send that signal
//   after, times  how many such calls succeed first, and how many then fail
//   partly        for writeSync: write half of the bytes before failing
import fs from 'node:fs';

const faults = JSON.parse(process.env.FAULTS).map(fault => ({ after: 0, times: Infinity, seen: 0, ...fault }));
const opened = new Map();

for (const call of new Set(['openSync', ...faults.map(fault => fault.call)])) {
  const real = fs[call];
  fs[call] = (...args) => {
    const path = String(call === 'renameSync' ? args[1] : (opened.get(args[0]) ?? args[0]));
    const isRead = call === 'openSync' && (args[1] ?? 'r') === 'r';
    for (const fault of faults.filter(fault => fault.call === call && path.endsWith(fault.file) && !isRead)) {
      if (++fault.seen <= fault.after || fault.seen > fault.after + fault.times) continue;
      if (fault.partly) real(args[0], args[1], args[2], args[3] >> 1, args[4]);
      if (fault.code.startsWith('SIG')) process.kill(process.pid, fault.code);
      else throw Object.assign(new Error(`${fault.code}: simulated`), { code: fault.code });
    }
    const result = real(...args);
    if (call === 'openSync') opened.set(result, path);
    return result;
  };
}
