/** Why a capture gives no frames. */
import { errnoText } from '../../diagnosis/arrival/payloads';
import { Failure } from '../../model/failure';
import { counted } from '../../common/numbers';
import { CAPTURE_AGAIN, streamText } from '../../diagnosis/reports/bus-captures';
import { deviceText } from './device';
import type { Flaw } from './packets';
import type { Endpoint, Survey } from './survey';

const COPY_WHOLE = 'check that it was copied whole';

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
