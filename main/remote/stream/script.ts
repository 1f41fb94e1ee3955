/** What a board's shell runs to stream. */
import { BEAT, SETTINGS, watchdogScript } from '../ssh/watchdog';
import { quoted } from '../ssh/words';

const SILENT_SECONDS = 8;

/** `-` would silence the errors. */
export const FRAME_PIPE = '/proc/self/fd/3';

/**
 * Frames go to standard output, after a line with the token, and all else to standard error. Each line that we send is
 * a heartbeat. At the end of those, or after a silence, the listener ends `v4l2-ctl` and the outer shell ends `cat`.
 * That is there only for its pipe, where the server gave us a socket, or a pipe that only root may open by its name.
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
capture=${quoted(capture)}
if [ -p /proc/$$/fd/1 ] && [ -r /proc/$$/fd/1 ] && [ -w /proc/$$/fd/1 ]; then
  sh -c "$capture" sh $$ &
else
  sh -c "$capture" sh $$ | cat &
fi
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
