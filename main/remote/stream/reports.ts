/** What `v4l2-ctl --verbose` says of each buffer: one line since 1.16, and a block of lines before. */
import { FIELDS } from '../../../core/model/v4l2-names';
import { Fields, wholeIn } from '../v4l2/fields';
import { valueNamed } from '../v4l2/state';

export interface Report {
  readonly index: number;
  readonly sequence: number;
  /** In microseconds, and 0 where it is not printed. */
  readonly timestamp: number;
  readonly flags: number;
  /** Absent from 1.16 to 1.22. */
  readonly field?: number;
  readonly planes: readonly { readonly bytesused: number; readonly dataOffset: number }[];
  /** Microseconds from its timestamp until it had been written. Since 1.20. Some drivers stamp ahead. */
  readonly delay?: number;
  /** 1.16 writes every plane with the length of the first. */
  readonly hasWrongLengths?: boolean;
}

/** `v4l2-ctl` has mapped every buffer, though it does not print that. */
const MAPPED = 0x1;
const FLAGS = new Map([
  ['keyframe', 0x8],
  ['p-frame', 0x10],
  ['b-frame', 0x20],
  ['error', 0x40],
  ['timecode', 0x100],
  ['ts-monotonic', 0x2000],
  ['monotonic', 0x2000],
  ['ts-copy', 0x4000],
  ['copy', 0x4000],
  ['ts-src-soe', 0x10000],
  ['start-of-exposure', 0x10000],
  ['last', 0x100000],
]);
const LINE = /^(cap dqbuf|idx): +(\d+) seq: +(\d+) bytesused: ([\d/]+)(?: offset: ([\d/]+))?/;
const LONGEST_BLOCK = 64;

function flagsIn(names: string): number {
  const words = names.toLowerCase().split(/[^a-z-]+/);
  return words.reduce((flags, word) => flags | (FLAGS.get(word) ?? 0), MAPPED);
}

function microsecondsIn(text = ''): number {
  const [, seconds, fraction] = /^(\d{1,10})\.(\d{6})/.exec(text) ?? [];
  return wholeIn(seconds) * 1e6 + wholeIn(fraction);
}

function fromLine(line: string, [, start, index, sequence, used, offsets = '']: RegExpExecArray): Report {
  const field = / field: ([^(]*)/.exec(line)?.[1].trim();
  const delay = / delta now: ([+-]\d{1,15}\.\d+) ms/.exec(line)?.[1];
  const dataOffsets = offsets.split('/').map(wholeIn);
  const planes = used
    .split('/')
    .map((bytes, plane) => ({ bytesused: wholeIn(bytes), dataOffset: dataOffsets.at(plane) ?? 0 }));
  return {
    index: wholeIn(index),
    sequence: wholeIn(sequence) >>> 0,
    timestamp: microsecondsIn(/ ts: (\S+)/.exec(line)?.[1]),
    flags: flagsIn(/\(([^()]*)\)$/.exec(line)?.[1] ?? ''),
    field: field ? valueNamed(FIELDS, field) : undefined,
    planes,
    delay: delay ? Math.round(1000 * Number(delay)) : undefined,
    hasWrongLengths: start === 'idx' && planes.length > 1,
  };
}

function fromBlock(fields: Fields): Report {
  const used = fields.all('Bytesused').map(wholeIn);
  const offsets = fields.all('Data Offset').map(wholeIn);
  const planes = offsets.map((dataOffset, plane) => ({ bytesused: used.at(plane + 1) ?? 0, dataOffset }));
  return {
    index: fields.number('Index'),
    sequence: fields.number('Sequence') >>> 0,
    timestamp: microsecondsIn(fields.text('Timestamp')),
    flags: flagsIn(`${fields.text('Flags')} ${fields.text('Timestamp')}`),
    field: valueNamed(FIELDS, fields.text('Field')),
    planes: planes.length > 0 ? planes : [{ bytesused: used.at(0) ?? 0, dataOffset: 0 }],
  };
}

export class ReportReader {
  private block?: string[];

  /** Gives a report when a line completes one. */
  add(line: string): Report | undefined {
    const match = LINE.exec(line);
    if (match) return fromLine(line, match);
    if (/^\tIndex +:/.test(line)) this.block = [];
    const { block } = this;
    if (!block) return undefined;
    if (line && block.push(line) < LONGEST_BLOCK) return undefined;
    this.block = undefined;
    const fields = new Fields(block);
    return fields.text('Sequence') === undefined ? undefined : fromBlock(fields);
  }
}
