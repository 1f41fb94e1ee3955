/** Movie fragments: each `moof` box lists the samples that follow it. */
import { sum } from '../../../common/numbers';
import { damaged, peekInto, type Peek } from '../../containers';
import { bigAt } from '../bytes';
import { MOST_RECORD_BYTES, type Packet } from '../track';
import { boxIn, childrenNamed, fieldsOf, type Box } from './boxes';
import type { Movie, Mp4Stream, SampleDefaults } from './movie';

export interface Fragment {
  readonly packets: Packet[];
  /** The track's clock after its last sample. */
  readonly ticks: number;
}

const Header = { base: 1, description: 2, duration: 8, size: 0x10, flags: 0x20, baseIsMoof: 0x20000 } as const;
const Run = { offset: 1, firstFlags: 4, duration: 0x100, size: 0x200, flags: 0x400, delay: 0x800 } as const;
const NOT_KEY = 0x1010000;
const MOST_SAMPLES = 2 ** 18;
const NO_DEFAULTS: SampleDefaults = { description: 1, duration: 0, size: 0, flags: 0 };

/** A box whose flags say which of its fields are there, after a first one that always is. */
class OptionalFields {
  readonly flags: number;
  readonly first: number;
  private at = 8;

  constructor(private readonly body: Uint8Array) {
    this.flags = bigAt(body, 1, 3);
    this.first = bigAt(body, 4, 4);
  }

  get isOverrun(): boolean {
    return this.at > this.body.length;
  }

  take(flag: number, bytes = 4): number | undefined {
    if (!(this.flags & flag)) return undefined;
    this.at += bytes;
    return bigAt(this.body, this.at - bytes, bytes);
  }
}

interface Sample {
  readonly length: number;
  readonly duration: number;
  readonly delay: number;
  readonly isKey: boolean;
}

function samplesIn(run: OptionalFields, defaults: SampleDefaults, moofAt: number): Sample[] {
  const firstFlags = run.take(Run.firstFlags);
  const samples = [];
  for (let index = 0; index < run.first; index++) {
    const duration = run.take(Run.duration) ?? defaults.duration;
    const length = run.take(Run.size) ?? defaults.size;
    const flags = run.take(Run.flags) ?? (index === 0 ? firstFlags : undefined) ?? defaults.flags;
    const delay = (run.take(Run.delay) ?? 0) | 0;
    if (run.isOverrun) throw damaged('A fragment claims more frames than it lists', moofAt);
    samples.push({ length, duration, delay, isKey: !(flags & NOT_KEY) });
  }
  return samples;
}

function defaultsIn(header: OptionalFields, ofTrack = NO_DEFAULTS): SampleDefaults {
  return {
    description: header.take(Header.description) ?? ofTrack.description,
    duration: header.take(Header.duration) ?? ofTrack.duration,
    size: header.take(Header.size) ?? ofTrack.size,
    flags: header.take(Header.flags) ?? ofTrack.flags,
  };
}

/** `ticksBefore` serves a fragment that does not give its own time. */
export function readFragment(file: Peek, moof: Box, movie: Movie, stream: Mp4Stream, ticksBefore: number): Fragment {
  if (moof.end - moof.start > MOST_RECORD_BYTES) throw damaged("A fragment's header is too long to be true", moof.at);
  const bytes = file(moof.start, moof.end - moof.start);
  const peek = peekInto(bytes);
  const packets: Packet[] = [];
  let ticks = ticksBefore;
  let offset = moof.at;
  let listed = 0;
  for (const traf of childrenNamed(peek, { ...moof, start: 0, end: bytes.length }, 'traf')) {
    const header = new OptionalFields(fieldsOf(peek, boxIn(peek, traf, 'tfhd')));
    const isOurs = header.first === stream.id;
    const base = header.take(Header.base, 8) ?? (header.flags & Header.baseIsMoof ? moof.at : offset);
    const defaults = defaultsIn(header, movie.defaults.get(header.first));
    const coding = stream.codings[defaults.description - 1];
    const time = fieldsOf(peek, boxIn(peek, traf, 'tfdt'));
    if (isOurs && time.length > 0) ticks = bigAt(time, 4, time[0] === 1 ? 8 : 4);
    offset = base;
    for (const { start, end } of childrenNamed(peek, traf, 'trun')) {
      const run = new OptionalFields(bytes.subarray(start, end));
      const distance = run.take(Run.offset);
      if (distance !== undefined) offset = base + (distance | 0);
      // Uncompressed sound has a sample for each instant, all of one size.
      if (!isOurs && !(run.flags & Run.size)) {
        offset += run.first * defaults.size;
        continue;
      }
      listed += run.first;
      if (listed > MOST_SAMPLES || offset < 0) throw damaged("A fragment's list of frames cannot be right", moof.at);
      const samples = samplesIn(run, defaults, moof.at);
      if (!isOurs) offset += sum(samples.map(({ length }) => length));
      for (const { length, duration, delay, isKey } of isOurs ? samples : []) {
        if (length > 0) packets.push({ offset, length, isKey, coding, time: (ticks + delay) / stream.ticksPerSecond });
        offset += length;
        ticks += duration;
      }
    }
  }
  return { packets, ticks };
}
