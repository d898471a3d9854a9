// Loaded ahead of a measured command, to report on descriptor 3 the sum of its processes' peak memory, in kilobytes.
const { ChildProcess } = process.getBuiltinModule('node:child_process');
const { readFileSync, writeSync } = process.getBuiltinModule('node:fs');

let kilobytes = 0;

// A worker's process is ended by a signal, so it cannot report for itself. Only Linux tells another's peak.
const { kill } = ChildProcess.prototype;
ChildProcess.prototype.kill = function (signal) {
  kilobytes +=
    process.platform === 'linux' ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${this.pid}/status`))?.[1]) : NaN;
  return kill.call(this, signal);
};

process.on('exit', () => writeSync(3, String(kilobytes + process.resourceUsage().maxRSS)));
