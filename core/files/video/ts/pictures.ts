/** A PES packet may start a frame, go on with one, or bring its second field. Only the codec's own bytes tell which. */
import { startsJpeg } from '../../../codecs/jpeg/segments';
import { H264Links } from '../../../codecs/references/h264-links';
import { readSequenceSet } from '../../../codecs/video/h264-headers';
import { roleIn, SYNTAXES, type Syntax } from '../../../codecs/video/syntax';
import { startCodedUnits } from '../../../codecs/video/units';

/** What the last parameter sets of an H.264 stream said. */
export interface Interlacing {
  readonly mayHaveFields: boolean;
  readonly sets: Uint8Array;
}

const SEQUENCE_SET = 7;
const EXTENSION = 0xb5;
const PICTURE_CODING = 8;
const FRAME_PICTURE = 3;

function interlacingIn(data: Uint8Array): Interlacing | undefined {
  const sets = roleIn(SYNTAXES.h264, data).setup;
  const unit = sets && [...startCodedUnits(sets)].find(({ start }) => (sets[start] & 31) === SEQUENCE_SET);
  const sequenceSet = unit && readSequenceSet(sets.subarray(unit.start, unit.end));
  return sequenceSet && { mayHaveFields: sequenceSet.mayHaveFields, sets };
}

/** How many of its MPEG-2 pictures are single fields. */
function fieldsIn(data: Uint8Array): number {
  const extensions = [...startCodedUnits(data)].filter(({ start }) => data[start] === EXTENSION);
  const codings = extensions.filter(({ start }) => data[start + 1] >> 4 === PICTURE_CODING);
  return codings.filter(({ start }) => (data[start + 3] & 3) !== FRAME_PICTURE).length;
}

function opens(syntax: Syntax, data: Uint8Array): boolean {
  for (const unit of syntax.units(data)) {
    const isFirst = data.subarray(0, unit.offset).every((byte) => byte === 0);
    return isFirst && !!syntax.meaning(data, unit).opens;
  }
  return false;
}

/** Whether a PES packet begins as a frame does. */
export function opensFrame(codec: string, data: Uint8Array): boolean {
  return codec in SYNTAXES ? opens(SYNTAXES[codec], data) : startsJpeg(data);
}

/** Takes the data of PES packets for as long as they belong to one frame. */
export class FrameParts {
  private hasPicture = false;
  private fields = 0;
  private readonly links = new H264Links(SYNTAXES.h264);

  constructor(
    private readonly codec: string,
    public interlacing: Interlacing | undefined,
    first: Uint8Array,
  ) {
    if (interlacing) this.framesIn(interlacing.sets);
    this.add(first);
  }

  /** `hasOwnTime` says that its timestamp differs from the frame's. */
  takes(data: Uint8Array, hasOwnTime: boolean): boolean {
    const isRest = !hasOwnTime && !(this.hasPicture && opensFrame(this.codec, data));
    if (isRest) this.add(data);
    return isRest || this.takesSecondField(data);
  }

  private add(data: Uint8Array): void {
    const { codec } = this;
    this.hasPicture ||= !(codec in SYNTAXES) || !roleIn(SYNTAXES[codec], data).hidden;
    if (codec === 'mpeg2') this.fields += fieldsIn(data);
    if (codec !== 'h264') return;
    this.interlacing = interlacingIn(data) ?? this.interlacing;
    this.framesIn(data);
  }

  private takesSecondField(data: Uint8Array): boolean {
    if (this.codec === 'mpeg2') return this.fields++ === 1 && fieldsIn(data) === 1;
    if (!this.interlacing?.mayHaveFields || roleIn(SYNTAXES.h264, data).hidden) return false;
    return this.framesIn(data) === 0;
  }

  private framesIn(data: Uint8Array): number {
    return this.links.read({ data, role: {}, missing: 0, isFlagged: false }).length;
  }
}
