/** What ssh runs to ask a question. It prints the window's answer, and fails if there is none. */
import { connect } from 'node:net';

const PARENT_MILLISECONDS = 500;

const socket = connect(process.env.PLANESCOPE_QUESTIONS ?? '');
process.exitCode = 1;
socket.on('error', () => undefined);
socket.write(`${JSON.stringify([process.env.SSH_ASKPASS_PROMPT ?? '', process.argv[2] ?? ''])}\n`);
socket.on('data', (answer) => {
  process.stdout.write(answer);
  process.exitCode = 0;
});

socket.on('close', () => {
  if (process.exitCode === 0 || process.env.SSH_ASKPASS_PROMPT) return;
  // ssh would try an empty password, and ask again.
  process.stderr.write('The question was not answered\n');
  process.kill(process.ppid);
});

// An ssh that is ended leaves us behind, and its question must then leave the window.
const parent = process.ppid;
setInterval(() => {
  if (process.ppid !== parent) process.exit();
}, PARENT_MILLISECONDS).unref();
