/** How a stream's frames are to be read: from its commit and descriptors, or else from the frames and the user's flags. */
import { bytesFor } from '../../guess/frame-sizes';
import { Failure } from '../../model/failure';
import type { Finding } from '../../model/finding';
import { typedName } from '../../formats/names';
import { findFormat } from '../../formats/table';
import { MAX_PIXELS, MAX_SIDE } from '../../model/limits';
import type { UsbFormat } from '../../model/usb';
import { grouped } from '../../common/numbers';
import { onlyFittingModeFinding, standInFinding, undescribedModeFinding } from '../../diagnosis/reports/captured-modes';
import type { Reading } from '../../model/reading';
import { sizeText } from '../../model/source';
import { frameBytes } from '../../usb/bandwidth';
import { claimFor, type FileOptions } from '../identify';
import { sniffedFormat } from '../infer';
import { declaredColour } from './colour';
import type { Commit } from './commit';
import type { Endpoint } from './survey';

/** Twice 8K YUYV. */
export const LARGEST_FRAME = 2 ** 27;
/** What a format that nobody knows is shown as, by its bits a pixel. */
const STAND_INS: Readonly<Partial<Record<number, string>>> = {
  8: 'GREY',
  12: 'NV12',
  16: 'Y16 ',
  24: 'RGB3',
  32: 'XR24',
};
const FEWEST_FOR_A_PATTERN = 3;

export interface StreamMode {
  /** A failure where the user must say it. */
  readonly claim: Reading | Failure;
  /** Of an uncompressed frame, where that is sure enough to fault a frame by. */
  readonly wholeBytes?: number;
  readonly findings: readonly Finding[];
}

/** One of a mode's first frames. */
export interface Sample {
  readonly bytes: number;
  readonly head: Uint8Array;
}

type Size = UsbFormat['sizes'][number];

const isPossible = ({ width, height }: Size): boolean =>
  Math.min(width, height) > 0 && Math.max(width, height) <= MAX_SIDE && width * height <= MAX_PIXELS;

export const readingText = (claim: Reading): string =>
  claim.width ? `${typedName(claim.format)} ${sizeText(claim)}` : typedName(claim.format);

/** Unlike a file, a capture may start between two key frames. */
export function codedFormatOf(head: Uint8Array): string | undefined {
  const start = head[2] === 0 ? 1 : 0;
  const hasStartCode = head[0] === 0 && head[1] === 0 && head[start + 2] === 1;
  if (!hasStartCode) return sniffedFormat(head);
  const [first, second] = head.subarray(start + 3);
  if (first >= 0x80) return sniffedFormat(head);
  // H.264's SEI is 6, and its second byte may be 1 too.
  return first % 2 === 0 && first !== 6 && second === 1 ? 'HEVC' : 'H264';
}

function sharedCodedFormat(samples: readonly Sample[]): string | undefined {
  const formats = samples.map(({ head }) => codedFormatOf(head));
  if (formats.includes('MJPG')) return 'MJPG';
  // Dark pixels can spell a start code.
  const isOneSize = samples.length >= FEWEST_FOR_A_PATTERN && samples.every(({ bytes }) => bytes === samples[0].bytes);
  const isShared = (format?: string): boolean => 2 * formats.filter((each) => each === format).length >= formats.length;
  return isOneSize ? undefined : formats.find((format) => format && isShared(format));
}

/** The commonest, and of those the largest. */
function usualSize(samples: readonly Sample[]): { bytes: number; count: number } {
  const sizes = samples.map(({ bytes }) => ({ bytes, count: samples.filter((each) => each.bytes === bytes).length }));
  return sizes.sort((a, b) => b.count - a.count || b.bytes - a.bytes)[0];
}

export class Modes {
  constructor(
    private readonly stream: Endpoint,
    private readonly name: string,
    private readonly options: FileOptions,
  ) {}

  limitOf(commit: Commit | undefined): number {
    const { format, size } = this.committed(commit) ?? {};
    const declared = format && size && frameBytes(format, size);
    return Math.min(LARGEST_FRAME, Math.ceil(declared || commit?.frameBytes || Infinity));
  }

  /** Undefined unless the capture has the commit and the descriptors, and they agree. */
  declared(commit: Commit | undefined): StreamMode | undefined {
    const committed = this.committed(commit);
    return committed && this.modeOf(committed.format, committed.size);
  }

  inferred(commit: Commit | undefined, samples: readonly Sample[]): StreamMode {
    const mode = this.fromFrames(commit, samples);
    if (!commit || !this.stream.described) return mode;
    return { ...mode, findings: [undescribedModeFinding(commit), ...mode.findings] };
  }

  private committed(commit: Commit | undefined): { format: UsbFormat; size: Size } | undefined {
    const format = this.stream.described?.formats.find(({ index }) => index === commit?.format);
    const size = format?.sizes.find(({ index }) => index === commit?.frame);
    return format && size && isPossible(size) ? { format, size } : undefined;
  }

  private modeOf(format: UsbFormat, size: Size): StreamMode | undefined {
    const { device, interface: number = 0 } = this.stream;
    const known = findFormat(format.fourcc ?? '')?.id;
    const given = this.options.changes.format ?? this.options.like?.reading.format;
    const id = known ?? given ?? STAND_INS[format.bitsPerPixel ?? 0];
    if (!id) return undefined;
    const colour = declaredColour(device.descriptorBytes, number, format.index);
    const bytes = frameBytes(format, size);
    return {
      claim: { format: id, width: size.width, height: size.height, ...colour },
      wholeBytes: bytes && Math.ceil(bytes),
      findings: known || given ? [] : [standInFinding(format, id)],
    };
  }

  private fromFrames(commit: Commit | undefined, samples: readonly Sample[]): StreamMode {
    const coded = sharedCodedFormat(samples);
    if (coded) return { claim: { format: coded, width: 0, height: 0 }, findings: [] };
    const usual = usualSize(samples);
    const fitting = this.declaredWith(usual.bytes);
    if (fitting.length === 1 && !this.options.like) {
      return { ...fitting[0], findings: [onlyFittingModeFinding(), ...fitting[0].findings] };
    }
    try {
      const { claim, findings } = claimFor(this.name, new Uint8Array(0), usual.bytes, this.options);
      return { claim, findings, wholeBytes: wholeBytesOf(bytesFor(claim), commit, samples) };
    } catch (error) {
      if (!(error instanceof Failure) || error.problem.code !== 'needs-reading') throw error;
      return { claim: this.needsReading(usual.bytes, fitting), findings: [] };
    }
  }

  /** The camera's uncompressed modes that have frames of this size, and that the user's flags allow. */
  private declaredWith(bytes: number): StreamMode[] {
    const { format: given, width } = this.options.changes;
    const formats = this.stream.described?.formats.filter(({ fourcc }) => !given || fourcc === given) ?? [];
    return formats.flatMap((format) =>
      format.sizes
        .filter(
          (size) => isPossible(size) && frameBytes(format, size) === bytes && size.width === (width ?? size.width),
        )
        .flatMap((size) => this.modeOf(format, size) ?? []),
    );
  }

  private needsReading(bytes: number, fitting: readonly StreamMode[]): Failure {
    const lack = this.stream.described ? "the host's choice of mode" : "the camera's descriptors";
    const names = fitting.flatMap(({ claim }) => (claim instanceof Failure ? [] : readingText(claim)));
    const fits = names.length > 0 ? `, as those of ${names.join(' and ')} do` : '';
    return new Failure(
      'needs-reading',
      `${this.name} lacks ${lack}, so the format and size are not known; the frames have ${grouped(bytes)} bytes${fits}`,
      'give --format and --size, or start the capture before plugging the camera in',
    );
  }
}

/** A wrong --size must not make the camera's frames look damaged, so the frames or the commit have to bear a size out. */
function wholeBytesOf(
  asked: number | undefined,
  commit: Commit | undefined,
  samples: readonly Sample[],
): number | undefined {
  if (asked === undefined || asked === commit?.frameBytes) return asked;
  const seen = [commit?.frameBytes, asked].find((size) => samples.some(({ bytes }) => bytes === size));
  const usual = usualSize(samples);
  return seen ?? (usual.count >= FEWEST_FOR_A_PATTERN ? usual.bytes : undefined);
}
