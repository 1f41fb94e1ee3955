/** Settles the reading of a file with no header, from what the user gave, its name, its first bytes and its size. */
import { bytesFor } from '../guess/frame-sizes';
import { isFwht } from '../codecs/fwht';
import { startsJpeg } from '../codecs/jpeg/segments';
import { TAKEN_FOR_YU12, takenFrom } from '../diagnosis/reports/files';
import { Failure } from '../model/failure';
import type { Finding } from '../model/finding';
import { storageOf } from '../formats/format';
import { typedName } from '../formats/names';
import { formatOf } from '../formats/table';
import { withoutUndefined, type Reading, type ReadingChanges } from '../model/reading';
import { sizeText } from '../model/source';
import type { FileKind } from './kind';
import { hintsIn } from './name-hints';

export interface FileClues {
  readonly name: string;
  readonly head: Uint8Array;
  /** The bytes of a whole number of frames, if that is known. */
  readonly bytes?: number;
}

export function sniffedFormat(head: Uint8Array): string | undefined {
  if (startsJpeg(head) && head[3] >= 0xc0 && head[3] < 0xff) return 'MJPG';
  if (isFwht(head)) return 'FWHT';
  const code = head.subarray(head[2] === 0 ? 1 : 0, 6);
  if (head[0] || code[0] || code[1] || code[2] !== 1) return undefined;
  if ((code[3] & 0x9f) === 7 || (code[3] === 9 && (code[4] & 0x1f) === 0x10)) return 'H264';
  return { 0x40: 'HEVC', 0xb3: 'MPG2', 0xb0: 'MPG4', 0xba: 'MPEG' }[code[3]];
}

const needsSize = ({ format = '' }: ReadingChanges): boolean => {
  const known = formatOf(format);
  return known.kind === 'raw' || !(known.selfSized || known.decoder === 'none' || known.codec === 'pixart');
};

export function inferReading(
  { name, head, bytes }: FileClues,
  changes: ReadingChanges,
): { claim: Reading; findings: Finding[] } {
  const given = withoutUndefined(changes);
  const hints = hintsIn(name);
  const sniffed = sniffedFormat(head);
  const isBareYuv = /\.yuv$/i.test(name) && hints.formats.length === 0 && !sniffed;
  const fromName =
    hints.formats.length > 0 &&
    !(sniffed === 'MJPG' && hints.formats.every(({ format = '' }) => storageOf(formatOf(format))));
  const formats = given.format
    ? [{ format: given.format }]
    : fromName
      ? hints.formats
      : sniffed
        ? [{ format: sniffed }]
        : isBareYuv
          ? [{ format: 'YU12' }]
          : [];
  const sizes = given.width && given.height ? [{ width: given.width, height: given.height }] : hints.sizes;
  const strides = hints.stride && !given.strides && !given.width ? [hints.stride] : undefined;
  const candidates = formats.flatMap((format) =>
    (needsSize(format) || given.width ? sizes : [{ width: 0, height: 0 }]).map((size) =>
      withoutUndefined({ format: '', ...format, ...size, strides }),
    ),
  );
  const fits = (claim: Reading): boolean =>
    bytes !== undefined &&
    (bytes - (given.skip ?? 0)) % (given.frameBytes ?? bytesFor({ ...claim, ...given }) ?? NaN) === 0;
  const isGuess = candidates.length > 1 || (isBareYuv && !given.format);
  const [claim, rival] = isGuess ? candidates.filter(fits) : candidates;
  if (!claim || rival) {
    const lacksFormat = formats.length !== 1 || (isBareYuv && !given.format && sizes.length > 0);
    const lacksSize = sizes.length !== 1 && (formats.length === 0 || formats.some(needsSize));
    const flags = [...(lacksFormat ? ['--format'] : []), ...(lacksSize ? ['--size'] : [])];
    const cause = `${name} has no header, and its name does not settle its ${flags.map((flag) => flag.slice(2)).join(' and ')}`;
    throw new Failure(
      'needs-reading',
      cause,
      `give ${flags.join(' and ')}, or --like with saved v4l2-ctl output, or try "planescope guess"`,
    );
  }
  const assumed = [
    ...(given.format || !fromName || claim.format === sniffed ? [] : [`the format ${typedName(claim.format)}`]),
    ...(given.width || !claim.width ? [] : [`the size ${sizeText(claim)}`]),
    ...(strides ? [`a stride of ${strides[0]}`] : []),
  ];
  const findings = assumed.length > 0 ? [takenFrom("the file's name", assumed.join(' and '))] : [];
  if (isBareYuv && !given.format) findings.push(TAKEN_FOR_YU12);
  return { claim, findings };
}

export const COMPRESSED_FRAMES: FileKind = {
  name: 'compressed frames',
  manual: 'JPEG or MJPEG, FWHT, or an elementary stream of H.264, HEVC or MPEG. The first bytes give the format.',
  matches: (head) => sniffedFormat(head) !== undefined,
};
