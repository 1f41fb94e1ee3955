/** Which of a camera's formats V4L2 lists. */
import type { UsbDescription, UsbFormat } from '../model/usb';
import { isDriverFormat, isNewerFormat } from './guids';

/** Whether uvcvideo in Linux 6.12 would list it. */
export function driverKnows({ kind, guid, fourcc }: UsbFormat): boolean {
  if (kind === 'stream-based') return false;
  return guid ? isDriverFormat(guid) : fourcc === 'MJPG' || kind === 'dv';
}

const newestDriverKnows = (format: UsbFormat): boolean => driverKnows(format) || isNewerFormat(format.guid);

function marked(formats: readonly UsbFormat[], listed: readonly string[]): UsbFormat[] {
  const unclaimed = [...listed];
  const claim = ({ fourcc }: UsbFormat): boolean => {
    const at = unclaimed.indexOf(fourcc ?? '');
    if (at >= 0) unclaimed.splice(at, 1);
    return at >= 0;
  };
  // Known formats go first, so that an unknown GUID with the same four letters is not taken for listed.
  const known = formats.filter((format) => driverKnows(format) && listed.includes(format.fourcc ?? ''));
  known.forEach(claim);
  const unmatched = formats.filter((format) => !known.includes(format) && !claim(format));
  // A newer driver, or a quirk, may list a format under a name that we could not foresee.
  const hidden = unmatched.length <= unclaimed.length ? [] : unmatched;
  return formats.map((format) => ({ ...format, offered: !hidden.includes(format) }));
}

/** Marks one stream's formats by what its video node lists. */
export function withOffered(
  description: UsbDescription,
  streamInterface: number,
  v4l2Fourccs: readonly string[],
): UsbDescription {
  const listed = v4l2Fourccs.map((fourcc) => fourcc.padEnd(4));
  const streams = description.streams.map((stream) =>
    stream.interface === streamInterface ? { ...stream, formats: marked(stream.formats, listed) } : stream,
  );
  return { ...description, streams };
}

/** Marks the formats that no driver was asked about by what Linux 7.2's would list. */
export function withPresumedOffered(description: UsbDescription): UsbDescription {
  const streams = description.streams.map((stream) => ({
    ...stream,
    formats: stream.formats.map((format) => ({ ...format, offered: format.offered ?? newestDriverKnows(format) })),
  }));
  const isOfferedPresumed = formatsIn(description).some(({ offered }) => offered === null);
  return { ...description, streams, ...(isOfferedPresumed && { isOfferedPresumed }) };
}

export const formatsIn = ({ streams }: UsbDescription): UsbFormat[] => streams.flatMap((stream) => stream.formats);

export const hiddenFormats = (description: UsbDescription): UsbFormat[] =>
  formatsIn(description).filter(({ offered }) => offered === false);
