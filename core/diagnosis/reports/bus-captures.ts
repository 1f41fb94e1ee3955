/** What is said of a bus capture as a whole, as it is read. */
import { errnoText } from '../arrival/payloads';
import { Failure } from '../../model/failure';
import { finding, type Finding } from '../../model/finding';
import { hex } from '../../common/numbers';
import { rateText } from '../../model/source';
import type { Assembled } from '../../files/usbmon/assembler';
import type { Commit } from '../../files/usbmon/commit';
import { deviceText } from '../../files/usbmon/device';
import { readingText, type StreamMode } from '../../files/usbmon/modes';
import type { Flaw } from '../../files/usbmon/packets';
import type { Endpoint } from '../../files/usbmon/survey';
import type { Codes } from '../check';

export const BUS_CAPTURE_CODES: Codes = {
  'capture-cut':
    "The capture lacks data that did come over the bus: usbmon's buffer or the snap length cut it. The camera is not at fault.",
  'capture-edge': 'The capture starts or stops inside a frame, which is left out.',
  'stuck-fid': 'The camera never toggles the frame ID bit (FID), so uvcvideo delivers one frame and then nothing.',
  'stream-broke-off': 'The stream ends in bus errors, as it does when the camera is unplugged or loses power.',
  'stream-restarted': 'The host started the stream again, perhaps in another mode.',
  'other-stream': 'The capture has video from another camera or endpoint too. `--input` chooses.',
  'descriptors-damaged': 'The captured descriptors are cut, or contradict themselves or the mode that the host chose.',
};

export const CAPTURE_AGAIN = {
  text: "capture again with a recent tcpdump and no -s, on the camera's bus alone and to a fast disk, or use a lighter mode",
};

export const streamText = ({ device, address }: Endpoint): string =>
  `endpoint 0x${hex(address, 2)} of ${deviceText(device)}`;

export const otherStream = (stream: Endpoint, number: number): Finding =>
  finding(
    'note',
    'other-stream',
    `The capture also has video from ${streamText(stream)}; --input ${number} reads that.`,
  );

export function descriptorFindings({ device }: Endpoint): Finding[] {
  const problems = device.description?.problems ?? [];
  const message = `The camera's descriptors are cut or contradict themselves: ${problems.join('; ')}.`;
  return problems.length > 0 ? [finding('warning', 'descriptors-damaged', message)] : [];
}

export const flawFinding = ({ isCutShort, text }: Flaw): Finding =>
  isCutShort
    ? finding('warning', 'partial-frame', `The capture is cut short: ${text}. The whole frames before that are read.`)
    : finding('warning', 'file-damaged', `The capture is damaged: ${text}. Only the frames before that are read.`);

/** Of the piece of a frame at either end of a stream. */
export function fragmentFindings({ ending, faults, bytes }: Assembled): Finding[] {
  if (ending !== 'unfinished')
    return [finding('note', 'capture-edge', 'The capture starts inside a frame, which is left out.')];
  const errno = faults.findLast(({ kind }) => kind === 'bus-error')?.errno;
  if (errno === undefined)
    return bytes > 0 ? [finding('note', 'capture-edge', 'The stream stops inside a frame, which is left out.')] : [];
  const message = `The stream breaks off with errors on the bus (${errnoText(errno)}), as it does when the camera is unplugged or loses power.`;
  const remedies = [{ text: 'if nobody unplugged it, try another cable or a powered hub' }];
  return [finding('warning', 'stream-broke-off', message, { cause: 'usb-link', confidence: 'possible', remedies })];
}

interface Setting {
  readonly commit?: Commit;
  readonly mode: StreamMode;
}

function settingText({ commit, mode }: Setting): string {
  const reading = mode.claim instanceof Failure ? 'a mode that the capture does not describe' : readingText(mode.claim);
  return commit?.fps ? `${reading} at ${rateText(commit.fps)} fps` : reading;
}

/** None unless the host started the stream again between the two. */
export function modeChange(frame: number, before: Setting, after: Setting): Finding[] {
  if (before.commit === after.commit) return [];
  return [finding('note', 'stream-restarted', `At frame ${frame} the stream starts again, in ${settingText(after)}.`)];
}

export const CAPTURE_CUT = finding(
  'warning',
  'capture-cut',
  "The capture lacks some of the data that came over the bus: usbmon's buffer or the snap length cut its events, or events were dropped. The frames concerned are marked, and their damage is not the camera's fault.",
  { cause: 'host', remedies: [CAPTURE_AGAIN] },
);

export function stuckFid(hasEndFlags: boolean): Finding {
  const fact =
    "The camera does not toggle its payloads' frame bit (FID), so uvcvideo delivers one frame and then nothing.";
  const firmware = { text: "look for a firmware update from the camera's maker" };
  const quirk = {
    text: "set uvcvideo's quirks=16 and replug the camera (it replaces the quirks of every camera plugged in afterwards)",
    command: 'echo 16 | sudo tee /sys/module/uvcvideo/parameters/quirks',
  };
  const rest = hasEndFlags
    ? 'Here the frames are told apart by their end flags.'
    : 'It sets no end flag either, so the later frames cannot be told apart.';
  return finding('error', 'stuck-fid', `${fact} ${rest}`, {
    cause: 'camera',
    remedies: hasEndFlags ? [quirk, firmware] : [firmware],
  });
}
