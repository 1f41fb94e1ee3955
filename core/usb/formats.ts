/** A streaming interface's formats and their sizes, from its records. */
import type { UsbFormat } from '../model/usb';
import { counted } from '../common/numbers';
import { fourccOfGuid } from './guids';
import type { DescriptorRecord, FormatKind, FormatRecord, FrameRecord } from './records';

const INTERVALS_PER_SECOND = 1e7;

const FOURCCS: Partial<Record<FormatKind, string>> = {
  mjpeg: 'MJPG',
  dv: 'dvsd',
  'mpeg2-ts': 'MPEG',
  h264: 'H264',
  vp8: 'VP80',
};

function sizeOf({ index, width, height, intervals }: FrameRecord): UsbFormat['sizes'][number] {
  // Rounded, since 30 fps is stated as 333333.
  const rates = intervals
    .filter((interval) => interval > 0)
    .map((interval) => Number((INTERVALS_PER_SECOND / interval).toFixed(2)));
  return { index, width, height, rates: [...new Set(rates)].sort((a, b) => b - a) };
}

function formatOf({ index, kind, guid, bitsPerPixel }: FormatRecord, frames: readonly FrameRecord[]): UsbFormat {
  return {
    index,
    kind,
    fourcc: guid ? fourccOfGuid(guid) : (FOURCCS[kind] ?? null),
    guid: guid ?? null,
    ...(bitsPerPixel ? { bitsPerPixel } : {}),
    offered: null,
    sizes: frames.map(sizeOf),
  };
}

function problemsOf(record: FormatRecord, frames: readonly FrameRecord[]): string[] {
  const problems: string[] = [];
  if (record.frameCount !== undefined && record.frameCount !== frames.length) {
    problems.push(`declares ${counted(record.frameCount, 'size')} and has ${frames.length}`);
  }
  if (frames.some(({ width, height }) => width === 0 || height === 0)) problems.push('has a size with no pixels');
  if (frames.some(({ intervals }) => intervals.includes(0))) problems.push('has a frame interval of 0');
  if (record.kind === 'uncompressed' && record.bitsPerPixel === 0) problems.push('has 0 bits a pixel');
  return problems;
}

/** `place` is like "interface 1". */
export function formatsOf(
  records: readonly DescriptorRecord[],
  place: string,
): { formats: UsbFormat[]; problems: string[] } {
  const groups: { record: FormatRecord; frames: FrameRecord[] }[] = [];
  const problems: string[] = [];
  for (const record of records) {
    if (record.is === 'format') groups.push({ record, frames: [] });
    if (record.is !== 'frame') continue;
    if (groups.length === 0) problems.push(`${place} has sizes that belong to no format`);
    groups.at(-1)?.frames.push(record);
  }
  const indices = new Set<number>();
  for (const { record, frames } of groups) {
    if (indices.has(record.index)) problems.push(`${place} has two formats numbered ${record.index}`);
    indices.add(record.index);
    problems.push(...problemsOf(record, frames).map((problem) => `format ${record.index} of ${place} ${problem}`));
  }
  return { formats: groups.map(({ record, frames }) => formatOf(record, frames)), problems };
}
