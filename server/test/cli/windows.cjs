// Preloaded into the command, this makes Node on any system answer as it does on Windows, in the ways that the tests
// need. It is a simulation, written from the documented behaviour of Node and libuv.
Object.defineProperty(process, 'platform', { value: 'win32' });

// Windows has no signals to send: whichever is named, the process ends with status 1.
const { kill } = process;
process.kill = (pid, signal) => (pid === process.pid ? process.reallyExit(1) : kill(pid, signal));
