/** A board may not notice for hours that a connection is dead, so its shells end themselves when we fall silent. */

export const BEAT = 'kill -USR1 $watchdog';

/**
 * Starts a subshell that, after one to two times `seconds` with no `BEAT`, ends the processes in "$@" and its own shell.
 * POSIX has no `read` with a time limit.
 */
export const watchdogScript = (seconds: number): string => `
trap '' USR1
(
  trap 'kill $nap; exit' TERM
  trap 'heard=1' USR1
  heard=1
  while [ "$heard" ]; do
    heard=
    sleep ${seconds} &
    nap=$!
    while wait $nap; [ $? -gt 128 ]; do :; done
  done
  kill "$@" $$
) </dev/null >/dev/null 2>&1 &
watchdog=$!
trap 'kill $watchdog "$@" 2>/dev/null' EXIT
`;

/** Messages in English, and the places that a login would have added. */
export const SETTINGS = 'export LC_ALL=C PATH="$PATH:/usr/local/bin:/usr/bin:/bin:/usr/local/sbin:/usr/sbin:/sbin"';
