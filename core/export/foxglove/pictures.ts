/** A frame as a message that the viewers show as Planescope does: its own bytes where they can, or else converted. */
import { isFrameHeader, jpegFile, segmentsOf, startsJpeg } from '../../codecs/jpeg/segments';
import { codecNameOf } from '../../codecs/registry';
import { Encoding, Quantization } from '../../color/colorimetry';
import { bytesOf, joinBytes } from '../../common/numbers';
import type { Decoded, Picture } from '../../decode/picture';
import { heldEnd, rasterOf, type Raster } from '../../decode/raster';
import { renderDeep } from '../../decode/deep';
import { render } from '../../decode/render';
import { asksForMapping, isGrey } from '../../decode/stretch';
import type { Frame } from '../../model/frame';
import type { Reading } from '../../model/reading';
import { hasAlpha, pngFile, rgbBytes } from '../images';
import { encodingOf } from './encodings';
import type { PictureMessage, RawImage } from './protobuf';

export interface Offered {
  readonly message: PictureMessage;
  /** Why it is not the frame's own bytes, to follow "since". */
  readonly reason?: string;
}

const LACKED = 'the viewers lack that format';
export const ADJUSTED = 'the viewers would ignore the way that it is read here';
export const OTHER_COLOURS = 'the viewers would take another range or matrix for it, and show wrong colours';
const DAMAGED = 'the viewers cannot show a short or damaged frame';

/** Whether the reading does more than to turn each stored sample into a colour. */
export function isAdjusted({ reading, rows }: Raster): boolean {
  const { shift, swapBytes, toSrgb, blackLevel, whiteLevel, develop, alpha, bayerView = 'bilinear' } = reading;
  const movesRows = rows.height !== reading.height || (rows.height > 1 && rows.storedRow(1) !== 1);
  const changesSamples = [shift, swapBytes, toSrgb, blackLevel, whiteLevel, develop].some(Boolean);
  const changesView = alpha === 'premultiplied' || bayerView !== 'bilinear' || reading.fieldView === 'bob';
  return movesRows || changesSamples || changesView || asksForMapping(reading);
}

/** The viewers take all raw and JPEG samples as full range, and their Y'CbCr as BT.601. */
function hasViewersColours({ color, format }: Raster): boolean {
  return color.quantization === Quantization.full && (format.model !== 'ycbcr' || color.ycbcrEnc === Encoding.bt601);
}

const isWhole = (raster: Raster): boolean =>
  !raster.picture.missing?.length &&
  raster.layout.planes.every(({ start, size }, plane) => start + size <= heldEnd(raster, plane));

/** The viewers honour the fourth byte, which drivers mostly leave at 0. */
function isOpaque({ data, step, width, height }: RawImage): boolean {
  for (let y = 0; y < height; y++) {
    const row = data.subarray(y * step, y * step + 4 * width);
    for (let at = 3; at < row.length; at += 4) if (row[at] !== 255) return false;
  }
  return true;
}

/** The stored rows, padding and all, or why they will not do. */
function asStored(raster: Raster): RawImage | string {
  const { format, width, height, bayerOrder } = raster;
  const known = encodingOf(format.id);
  if (!known) return LACKED;
  if (isAdjusted(raster)) return ADJUSTED;
  if (!hasViewersColours(raster)) return OTHER_COLOURS;
  if (!isWhole(raster)) return DAMAGED;
  const isOdd = bayerOrder ? (width | height) % 2 : format.model === 'ycbcr' && width % 2;
  if (isOdd) return 'the viewers need an even size for that format';
  const [{ start, stride }] = raster.layout.planes;
  const data = raster.picture.data.subarray(start, start + stride * height);
  const encoding = bayerOrder ? `bayer_${bayerOrder.toLowerCase()}8` : known;
  const image: RawImage = { schema: 'RawImage', width, height, encoding, step: stride, data };
  const hidesPicture = encoding.endsWith('a8') && !raster.alpha && !isOpaque(image);
  return hidesPicture ? 'the viewers would take its fourth byte for transparency' : image;
}

function firstOfFour<Samples extends Uint8Array | Uint16Array>(rgba: ArrayLike<number>, into: Samples): Samples {
  for (let at = 0; at < into.length; at++) into[at] = rgba[4 * at];
  return into;
}

function converted(raster: Raster): RawImage {
  const { width, height, reading, colors } = raster;
  const image = (encoding: string, samples: ArrayBufferView): RawImage => {
    const data = bytesOf(samples);
    return { schema: 'RawImage', width, height, encoding, step: data.length / height, data };
  };
  if (hasAlpha(raster)) return image('rgba8', render(raster).data);
  // What is missing is marked in colour.
  const staysGrey = isGrey(raster) && (reading.colormap ?? 'grey') === 'grey' && isWhole(raster);
  if (!staysGrey) return image('rgb8', rgbBytes(raster));
  if (colors[0].bits <= 8) return image('mono8', firstOfFour(render(raster).data, new Uint8Array(width * height)));
  return image('mono16', firstOfFour(renderDeep(raster).data, new Uint16Array(width * height)));
}

interface Subject {
  readonly frame: Frame;
  readonly reading: Reading;
  readonly picture: Picture;
  readonly decoded?: Decoded;
}

async function jpegMessage({ frame, decoded }: Subject, raster: Raster): Promise<Offered> {
  if (isAdjusted(raster)) return { message: converted(raster), reason: ADJUSTED };
  if (!hasViewersColours(raster)) return { message: converted(raster), reason: OTHER_COLOURS };
  const data = jpegFile(frame.data);
  if (jpegHeight(data) !== raster.height) return { message: converted(raster), reason: 'each holds two fields' };
  const isDamaged = !isWhole(raster) || decoded?.findings?.some(({ severity }) => severity === 'error');
  if (!isDamaged) return { message: { schema: 'CompressedImage', format: 'jpeg', data } };
  // As a PNG it stays on the topic of the frames around it.
  const png = joinBytes(await pngFile(raster, 8));
  return { message: { schema: 'CompressedImage', format: 'png', data: png }, reason: DAMAGED };
}

function jpegHeight(data: Uint8Array): number | undefined {
  for (const { marker, body } of segmentsOf(data)) if (isFrameHeader(marker)) return (body[1] << 8) | body[2];
  return undefined;
}

/** Its bytes last until the next decoding. */
export async function pictureMessage(subject: Subject): Promise<Offered> {
  const raster = rasterOf(subject.picture);
  const codec = codecNameOf(subject.reading);
  if (codec === 'jpeg' && startsJpeg(subject.frame.data)) return jpegMessage(subject, raster);
  const stored = codec ? LACKED : asStored(raster);
  return typeof stored === 'string' ? { message: converted(raster), reason: stored } : { message: stored };
}
