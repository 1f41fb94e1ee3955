/** Opens an MCAP file with Foxglove's picture messages, such as `--as foxglove` writes. */
import type { McapIndexedReader } from '@mcap/core';
import { Quantization } from '../../../core/color/colorimetry';
import { counted } from '../../../core/common/numbers';
import { otherTracks } from '../../../core/diagnosis/reports/videos';
import { EXPORTER, formatOfEncoding } from '../../../core/export/foxglove/encodings';
import { decodePicture, type PictureMessage } from '../../../core/export/foxglove/protobuf';
import { peekInto } from '../../../core/files/containers';
import { readPng } from '../../../core/files/still/png';
import type { Still, Unpackers } from '../../../core/files/still/still';
import { tidyRate, usualStep } from '../../../core/files/video/rate';
import { Failure } from '../../../core/model/failure';
import { bareFrame } from '../../../core/model/frame';
import { checkSize } from '../../../core/model/limits';
import type { ByteFile } from '../../storage/byte-file';
import type { Delivery, StoredSource } from '../source';
import { unpackersFor } from '../still/unpackers';
import { damagedMessage, messageReader, pictureTopics, placesOf, readSummary, type PictureTopic } from './messages';

const CODECS: Partial<Record<string, string>> = { jpeg: 'MJPG', h264: 'H264', h265: 'HEVC', vp9: 'VP90', av1: 'AV01' };
const TIMES_SAMPLED = 121;

function contentOf(name: string, message: PictureMessage, unpackers: Unpackers): Pick<Still, 'claim' | 'data'> {
  const { data } = message;
  const kind = message.schema === 'RawImage' ? message.encoding : message.format;
  const format = message.schema === 'RawImage' ? formatOfEncoding(kind) : CODECS[kind];
  if (format && message.schema === 'RawImage') {
    const { width, height, step } = message;
    checkSize(width, height);
    return { data, claim: { format, width, height, strides: [step], quantization: Quantization.full } };
  }
  if (format) return { data, claim: { format, width: 0, height: 0 } };
  const still = kind === 'png' && readPng({ name, size: data.length, peek: peekInto(data) }, unpackers).read(0);
  if (still) return still;
  throw new Failure('unsupported', `${name} holds pictures as "${kind}", which is not read`, 'open it in Foxglove');
}

function lackOfPictures(name: string, { schemasById }: McapIndexedReader): Failure {
  const images = [...schemasById.values()].find((schema) => /Image$|Video$/.test(schema.name));
  const holds = images ? `its pictures are ${images.name} in ${images.encoding}` : 'it holds no pictures';
  return new Failure(
    'unsupported',
    `${name} is an MCAP file, but not a Planescope recording, and ${holds}`,
    "open it with the program that made it; Planescope reads only Foxglove's picture messages, in Protobuf",
  );
}

/** Our own file has one camera, whose topic changes with its format. Another's has a topic for each camera. */
function chooseTopics(name: string, summary: McapIndexedReader, input: number): PictureTopic[][] {
  const topics = pictureTopics(summary);
  if (topics.length === 0) throw lackOfPictures(name, summary);
  const cameras = summary.header.library.startsWith(EXPORTER) ? [topics] : topics.map((topic) => [topic]);
  if (input < cameras.length) return cameras;
  const cause = `${name} has ${counted(cameras.length, 'picture topic')}, so there is no input ${input}`;
  throw new Failure('usage', cause, `choose from 0 to ${cameras.length - 1}`);
}

/** Takes over the file. */
export async function openFoxglove(file: ByteFile, input = 0): Promise<StoredSource> {
  const { name } = file;
  const summary = await readSummary(file);
  const cameras = chooseTopics(name, summary, input);
  const places = placesOf(file, summary, cameras[input]);
  const readMessage = await messageReader(file, places);
  const unpackers = await unpackersFor(undefined);

  function read(index: number): Delivery | undefined {
    const place = places.at(index);
    if (!place) return undefined;
    const { sequence, data: bytes } = readMessage(place);
    let message;
    try {
      message = decodePicture(place.topic.schema, bytes);
    } catch {
      throw damagedMessage(file, place.chunk);
    }
    const { data, claim } = contentOf(name, message, unpackers);
    // Most writers leave the sequence number at 0.
    const frame = { ...bareFrame(data, sequence || index), timestamp: Number(place.nanoseconds / 1000n) };
    return { frame, claim };
  }

  const first = read(0);
  if (!first) throw new Failure('file-too-short', `${name} has no picture in its index`, 'check that it was finished');
  const seconds = places
    .slice(0, TIMES_SAMPLED)
    .map((place) => Number(place.nanoseconds - places[0].nanoseconds) / 1e9);
  const step = usualStep(seconds);
  const findings = [...file.findings, ...(cameras.length > 1 ? [otherTracks(input, cameras.length)] : [])];
  return {
    isLive: false,
    info: { kind: 'file', name, claim: first.claim, statesLayout: true, fps: tidyRate(step && 1 / step), findings },
    count: () => ({ frames: places.length, isExact: true }),
    read,
    close: () => file.close(),
  };
}
