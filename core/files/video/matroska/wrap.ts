/** A bare Matroska stream of one track, which can carry the packets of any container's codec to ffmpeg. */
import { joinBytes, times } from '../../../common/numbers';
import { writeBitmapHeader } from '../bitmap-header';
import { latin1Bytes } from '../bytes';
import { isBareBits } from '../other-codecs';
import type { Coding } from '../track';
import { Id } from './ebml';
import { VIDEO_TRACK } from './header';

const bigBytes = (value: number, length: number): Uint8Array =>
  Uint8Array.from(times(length, (index) => Math.floor(value / 256 ** (length - 1 - index)) % 256));

const idBytes = (id: number): Uint8Array => bigBytes(id, Math.ceil(id.toString(16).length / 2));
const UNKNOWN_SIZE = Uint8Array.of(0xff);

function element(id: number, ...parts: Uint8Array[]): Uint8Array {
  const body = joinBytes(parts);
  return joinBytes([idBytes(id), Uint8Array.of(1), bigBytes(body.length, 7), body]);
}

const numberElement = (id: number, value: number): Uint8Array => element(id, bigBytes(value, 4));

/** OpenCV writes these into movies too, where ffmpeg knows them, as it does not under V_QUICKTIME. */
const AVI_TAGS = /^(FLV1|MP4[23]|DIV3|WMV[12]|H261)$/;

function codecOf(coding: Coding): [id: string, setup: Uint8Array] {
  const { tag, record, dialect, setup = new Uint8Array(0) } = coding;
  if (isBareBits(coding)) return ['V_UNCOMPRESSED', setup];
  const isBorrowed = dialect === 'quicktime' && AVI_TAGS.test(tag);
  if (record && !isBorrowed) return [dialect === 'quicktime' ? 'V_QUICKTIME' : 'V_MS/VFW/FOURCC', record];
  return tag.startsWith('V_') ? [tag, setup] : ['V_MS/VFW/FOURCC', writeBitmapHeader(coding)];
}

export function matroskaHead(coding: Coding): Uint8Array {
  const [id, setup] = codecOf(coding);
  const fourcc = isBareBits(coding) ? [element(Id.uncompressedFourcc, latin1Bytes(coding.tag))] : [];
  const entry = element(
    Id.trackEntry,
    numberElement(Id.trackNumber, 1),
    numberElement(Id.trackType, VIDEO_TRACK),
    element(Id.codecId, latin1Bytes(id)),
    element(Id.codecPrivate, setup),
    element(
      Id.video,
      numberElement(Id.pixelWidth, coding.width),
      numberElement(Id.pixelHeight, coding.height),
      ...fourcc,
    ),
  );
  return joinBytes([
    element(Id.ebml, element(Id.docType, latin1Bytes('matroska'))),
    idBytes(Id.segment),
    UNKNOWN_SIZE,
    element(Id.info, numberElement(Id.timestampScale, 1e6)),
    element(Id.tracks, entry),
  ]);
}

/** Its time is its number, in milliseconds. */
export function matroskaPacket(data: Uint8Array, number: number): Uint8Array {
  const keyFrameOfTrackOne = Uint8Array.of(0x81, 0, 0, 0x80);
  return element(Id.cluster, numberElement(Id.timestamp, number), element(Id.simpleBlock, keyFrameOfTrackOne, data));
}
