/** What a track holds, and how the bytes of its packets become frames. */
import { Encoding, Quantization } from '../../color/colorimetry';
import { grouped } from '../../common/numbers';
import {
  BOTTOM_UP,
  SIGNED_CHROMA,
  STAND_IN_TAG,
  tooLargeForTag,
  tooSmallForTag,
  VAGUE_TAG,
} from '../../diagnosis/reports/videos';
import type { Format, RawFormat } from '../../formats/format';
import { layoutOf } from '../../formats/layout';
import { typedName } from '../../formats/names';
import { formatOf } from '../../formats/table';
import { Failure } from '../../model/failure';
import type { Finding } from '../../model/finding';
import { withoutUndefined, type Colorimetry, type Reading } from '../../model/reading';
import { sizeText } from '../../model/source';
import type { FileOptions } from '../identify';
import { NUT_STAND_IN, withBitmapRestored } from './bitmap-header';
import { streamMaker } from './bitstream';
import { isKnownCodec } from './other-codecs';
import { centreChroma, hasSignedChroma, paletteAtEnd, reverseRows, withPadding } from './raw-frames';
import { formatOfCoding, isUnnamedRaw, isVague } from './tags';
import type { Coding, Packet, Track } from './track';

export interface Content {
  /** Undefined for what only ffmpeg can decode. */
  readonly format?: Format;
  readonly claim: Reading;
  readonly findings: readonly Finding[];
  /** It may change the bytes that it is given. */
  frameOf(bytes: Uint8Array): { data: Uint8Array; claim: Reading };
}

/** More than a writer's padding or trailer would add. */
const MOST_SURPLUS = 1.2;
/** Less than a driver's short buffers would leave of most frames. */
const LEAST_SHARE = 0.9;

function colorOfTag(tag: string): Colorimetry {
  if (tag === 'HDYC') return { ycbcrEnc: Encoding.bt709 };
  return /^J4\d\d$/.test(tag) ? { quantization: Quantization.full } : {};
}

/** JPEG has its own range and matrix, as players know. GStreamer labels a webcam's as limited all the same. */
function colorOf(id: string | undefined, { tag, color }: Coding): Colorimetry {
  const stated = { ...colorOfTag(tag), ...color };
  return id === 'MJPG' ? { ...stated, quantization: undefined, ycbcrEnc: undefined } : stated;
}

function rawContent(
  format: RawFormat,
  tight: Reading,
  coding: Coding,
  frameBytes: number,
  options: FileOptions,
): Content {
  const { changes, partial } = options;
  const size = { width: changes.width ?? tight.width, height: changes.height ?? tight.height };
  const isOverruled = changes.format !== undefined || changes.width !== undefined;
  const claim = withPadding(format, { ...tight, ...size }, frameBytes, coding);
  const { bytes, planes } = layoutOf(format, claim);
  const said = `The header says ${sizeText(claim)} ${typedName(format.id)}, which takes ${grouped(bytes)} bytes, but the frames have ${grouped(frameBytes)}`;
  if (frameBytes < bytes / 2 && !isOverruled && !partial)
    throw new Failure(
      'file-damaged',
      said,
      'give the true --size and --format, or add --partial to see the rows that they have',
    );
  const hasOwnPalette = claim.offsets !== undefined;
  const isTooLarge = frameBytes > MOST_SURPLUS * bytes && !hasOwnPalette && !isOverruled;
  const isTooSmall = frameBytes < LEAST_SHARE * bytes && !isOverruled;
  const isInDoubt = !isTooLarge && !isTooSmall && !changes.format;
  return {
    format,
    claim,
    findings: [
      ...(coding.isBottomUp ? [BOTTOM_UP] : []),
      ...(hasSignedChroma(coding) ? [SIGNED_CHROMA] : []),
      ...(isTooLarge ? [tooLargeForTag(said)] : []),
      ...(isTooSmall ? [tooSmallForTag(said)] : []),
      ...(isInDoubt && isVague(coding) ? [VAGUE_TAG] : []),
      ...(isInDoubt && coding.tag === NUT_STAND_IN ? [STAND_IN_TAG] : []),
    ],
    frameOf(data) {
      if (coding.isBottomUp) reverseRows(data, planes[0].stride, claim.height);
      if (hasSignedChroma(coding)) centreChroma(data);
      const isWhole = data.length === frameBytes;
      return { data, claim: hasOwnPalette && isWhole ? { ...claim, palette: paletteAtEnd(data) } : claim };
    },
  };
}

/** A tag that says nothing, or that nobody knows, is read as the format that the user names. */
function formatByUser(coding: Coding, { changes }: FileOptions): string | undefined {
  if (changes.format || !isUnnamedRaw(coding)) return isKnownCodec(coding) ? undefined : changes.format;
  const cause = `The frames are raw and ${sizeText(coding)}, but the header does not say in which pixel format`;
  throw new Failure('needs-reading', cause, 'give their --format');
}

function contentOf(stated: Coding, frameBytes: number, options: FileOptions): Content {
  const coding = withBitmapRestored(stated, frameBytes);
  const { tag, width, height, field, palette } = coding;
  const id = formatOfCoding(coding) ?? formatByUser(coding, options);
  const format = id ? formatOf(id) : undefined;
  const claim = withoutUndefined({ format: id ?? tag, width, height, field, ...colorOf(id, coding) });
  if (format?.kind === 'raw') {
    const tight = format.model === 'indexed' && palette ? { ...claim, palette } : claim;
    return rawContent(format, tight, coding, frameBytes, options);
  }
  const toStream = streamMaker(format?.codec ?? '', coding.setup);
  // A compressed frame says its own size, and is believed before the header.
  const coded = format?.selfSized ? { ...claim, width: 0, height: 0 } : claim;
  return { format, claim: coded, findings: [], frameOf: (bytes) => ({ data: toStream(bytes), claim: coded }) };
}

/** A track's content, which may change on the way, as an AVI file's palette does. */
export class Contents {
  readonly first: Content;
  private last: { coding: Coding; content: Content };

  /** `frameBytes` is the length of a whole frame, which shows how its rows are padded. */
  constructor(
    private readonly track: Track,
    readonly frameBytes: number,
    private readonly options: FileOptions,
  ) {
    this.first = contentOf(track.coding, frameBytes, options);
    this.last = { coding: track.coding, content: this.first };
  }

  frameOf(packet: Packet, bytes: Uint8Array): { data: Uint8Array; claim: Reading } {
    const { track } = this;
    const { coding = track.coding } = packet;
    if (coding !== this.last.coding) {
      const isAlike = sizeText(coding) === sizeText(track.coding) && coding.tag === track.coding.tag;
      const frameBytes = isAlike ? this.frameBytes : packet.length;
      this.last = { coding, content: contentOf(coding, frameBytes, this.options) };
    }
    return this.last.content.frameOf(bytes);
  }
}
