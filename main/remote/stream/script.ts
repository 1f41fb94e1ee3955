/** What a board's shell runs to stream. */
import { BEAT, SETTINGS, watchdogScript } from '../ssh/watchdog';
import { quoted } from '../ssh/words';

const SILENT_SECONDS = 8;

/** A pipe of its own: `-` would silence the errors, and sshd's pipe belongs to root. */
export const FRAME_PIPE = '/proc/self/fd/3';

/**
 * Frames go to standard output, after a line with the token, and all else to standard error. Each line that we send is
 * a heartbeat. At the end of those, or after a silence, the listener ends `v4l2-ctl` and the outer shell ends `cat`.
 */
export function streamScript(command: string, token: string): string {
  const listener = `${watchdogScript(SILENT_SECONDS)}while read -r line; do ${BEAT}; done`;
  const capture = `
echo "${token} pid $$" >&2
sh -c ${quoted(listener)} sh $1 $$ <&4 >/dev/null 2>&1 &
export PLANESCOPE_STREAM=${token}
exec ${command} 3>&1 >&2 4<&-`;
  return `{
${SETTINGS}
exec 4<&0
echo ${token}
sh -c ${quoted(capture)} sh $$ | cat &
trap 'kill $!; wait; exit' TERM
wait
echo "${token} ended" >&2
exit
}
`;
}

/** Ends that stream's `v4l2-ctl`, and no other process that has come by its number, and waits until the node is free. */
export const stopScript = (pid: number, token: string): string => `
grep -q ${token} /proc/${pid}/environ && kill ${pid} || exit
tries=0
while [ -d /proc/${pid} ] && [ $((tries += 1)) -lt 500 ]; do sleep 0.02 || { sleep 1; tries=$((tries + 50)); }; done`;
