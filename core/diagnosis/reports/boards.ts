/** What happens on the way to a board. */
import { counted } from '../../common/numbers';
import { finding, type Finding, type Remedy } from '../../model/finding';
import type { Codes } from '../check';

export const BOARD_CODES: Codes = {
  'connection-lost':
    'The connection broke and was made again. The stream started anew, so its sequence numbers did too, and the frames between were never captured.',
  'cropped-by-tool':
    "The board's `v4l2-ctl` (1.18 to 1.22) leaves out row padding, and all beyond the compose rectangle's size. Zeros stand for those bytes.",
};

const CHECK_BOARD: Remedy = { text: 'check that the board is on, and its cable or Wi-Fi' };

/** `said` is ssh's own words. */
export const unreachableFinding = (board: string, said: string): Finding =>
  finding('error', 'disconnected', `${board} cannot be reached (${said}).`, {
    cause: 'network',
    remedies: [{ text: 'check its name and port, that it is on, and that it runs sshd or dropbear' }],
  });

/** A server that is penalising an address gives ssh no reason that it prints, so the cause stays open. */
export const hungUpFinding = (board: string, said: string): Finding =>
  finding('error', 'disconnected', `${board} answered, and hung up before the login was done (${said}).`, {
    remedies: [
      { text: 'wait up to 10 minutes if logins have just failed, since sshd 9.8 and later then shut an address out' },
      { text: "read the ssh server's log on the board, and check any tunnel or port forwarding on the way" },
    ],
  });

export const lostLinkFinding = (board: string): Finding =>
  finding('error', 'disconnected', `The connection to ${board} was lost.`, {
    cause: 'network',
    remedies: [CHECK_BOARD],
  });

export function reconnectingFinding(board: string, seconds: number): Finding {
  const when = seconds > 0 ? ` ${counted(seconds, 'second')} ago` : '';
  const message = `The connection to ${board} was lost${when}. Planescope is trying again.`;
  return { ...lostLinkFinding(board), severity: 'warning', message };
}

export function notBackFinding(board: string, seconds: number): Finding {
  const message = `The connection to ${board} was lost, and did not come back in ${seconds} seconds.`;
  return { ...lostLinkFinding(board), message };
}

export function resumedFinding(board: string, count: number, seconds: number): Finding {
  const how = count === 1 ? 'once' : `${count} times`;
  const message = `The connection to ${board} was lost ${how}, and the stream resumed. No frames were captured for at least ${seconds.toFixed(1)} s.`;
  const remedies = [{ text: "use a cable in place of Wi-Fi, and check the board's power" }];
  return finding('warning', 'connection-lost', message, { cause: 'network', remedies });
}

export const CROPPED_BY_TOOL = finding(
  'note',
  'cropped-by-tool',
  "The board's v4l2-ctl leaves out the padding of these frames, and all beyond the compose rectangle's size, so zeros stand for those bytes.",
  { remedies: [{ text: 'install v4l-utils 1.24 or later on the board' }] },
);
