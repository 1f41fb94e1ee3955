/** What is said of a capture as a whole. */
import { errnoText } from '../../diagnosis/arrival/payloads';
import { Failure } from '../../model/failure';
import { finding, type Finding } from '../../model/finding';
import { counted, hex } from '../../common/numbers';
import { rateText } from '../../model/source';
import type { Assembled } from './assembler';
import type { Commit } from './commit';
import { deviceText } from './device';
import { readingText, type StreamMode } from './modes';
import type { Flaw } from './packets';
import type { Endpoint, Survey } from './survey';

const COPY_WHOLE = 'check that it was copied whole';

const CAPTURE_AGAIN = {
  text: "capture again with a recent tcpdump and no -s, on the camera's bus alone and to a fast disk, or use a lighter mode",
};

const streamText = ({ device, address }: Endpoint): string => `endpoint 0x${hex(address, 2)} of ${deviceText(device)}`;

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

const flawFailure = (cause: string, { isCutShort, text }: Flaw): Failure =>
  isCutShort
    ? new Failure('file-too-short', `${cause}, and is cut short: ${text}`, COPY_WHOLE)
    : new Failure('file-damaged', `${cause} before the place where it is damaged: ${text}`, COPY_WHOLE);

export function noWholeFrame(name: string, stream: Endpoint, flaw?: Flaw): Failure {
  const cause = `${name} holds no whole frame from ${streamText(stream)}`;
  return flaw
    ? flawFailure(cause, flaw)
    : new Failure('no-frames', cause, 'capture for longer while the camera streams');
}

export function noSuchStream(name: string, { streams }: Survey, number: number): Failure {
  const choices = streams.map((stream, index) => `${index} for ${streamText(stream)}`);
  const cause = `${name} has ${counted(streams.length, 'video stream')}, so there is no input ${number}`;
  return new Failure('usage', cause, `give --input ${choices.join(', or ')}`);
}

/** Says how far the host got with a camera. */
export function noVideo(name: string, { devices, endpoints, cutAt, flaw }: Survey): Failure {
  const cause = `${name} holds no video`;
  if (flaw) return flawFailure(cause, flaw);
  const failure = (why: string, remedy: string): Failure => new Failure('no-frames', `${cause}: ${why}`, remedy);
  const started = endpoints.find(({ described, device }) => described ?? device.lastCommit);
  const refuser = devices.find(({ refusal }) => refusal);
  if (refuser?.refusal) {
    const { step, status } = refuser.refusal;
    return failure(
      `${deviceText(refuser)} failed the ${step} (${errnoText(-status)})`,
      'replug it, or try another mode',
    );
  }
  if (started?.failures) {
    const why = `${counted(started.failures, 'packet')} from ${streamText(started)} failed, and none brought a picture`;
    return failure(why, 'use a shorter cable, and no hub');
  }
  if (cutAt !== undefined)
    return failure(
      `its events are cut after ${counted(cutAt, 'byte')} of data, too few to recognise any`,
      CAPTURE_AGAIN.text,
    );
  if (started)
    return failure(
      `${streamText(started)} was started, and sent no picture`,
      'check the signal and any trigger mode, or replug it',
    );
  const camera = devices.find(({ description }) => description);
  if (camera)
    return failure(
      `${deviceText(camera)} never streams in it`,
      'capture while a program uses the camera; "planescope usb" shows its descriptors',
    );
  return failure(
    `none of its ${counted(devices.length, 'device')} sends a USB camera's payloads`,
    'capture the bus that "lsusb" gives for the camera, while a program uses it',
  );
}
