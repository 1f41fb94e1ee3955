/** Turns a container's packets into the stream that a V4L2 encoder would deliver, which needs no header beside it. */
import { roleIn, SYNTAXES, type Syntax } from '../../codecs/video/syntax';
import { withStartCodes, type Unit } from '../../codecs/video/units';
import { joinBytes } from '../../common/numbers';
import { bigAt } from './bytes';

const TEMPORAL_DELIMITER = Uint8Array.of(0x12, 0);

/** Units that each follow their length. The last is cut off where the data ends. */
function unitsAfterLengths(data: Uint8Array, from: number, width: number, count = Infinity): Unit[] {
  const units = [];
  for (let offset = from; offset + width < data.length && units.length < count;) {
    const start = offset + width;
    const end = Math.min(data.length, start + bigAt(data, offset, width));
    if (end > start) units.push({ offset, start, end });
    offset = end;
  }
  return units;
}

interface Configuration {
  /** How many bytes each unit's length takes. Absent where units have start codes. */
  readonly lengthBytes?: number;
  readonly sets: Uint8Array;
}

/** ISO/IEC 14496-15, 5.3.3.1. */
function readAvcRecord(record: Uint8Array): Configuration {
  const sequenceSets = unitsAfterLengths(record, 6, 2, record[5] & 31);
  const at = sequenceSets.at(-1)?.end ?? 6;
  const pictureSets = unitsAfterLengths(record, at + 1, 2, record[at]);
  return { lengthBytes: 1 + (record[4] & 3), sets: withStartCodes(record, [...sequenceSets, ...pictureSets]) };
}

/** ISO/IEC 14496-15, 8.3.3.1. */
function readHevcRecord(record: Uint8Array): Configuration {
  const units: Unit[] = [];
  let at = 23;
  for (let list = 0; list < record[22]; list++) {
    const listed = unitsAfterLengths(record, at + 3, 2, bigAt(record, at + 1, 2));
    units.push(...listed);
    at = listed.at(-1)?.end ?? at + 3;
  }
  return { lengthBytes: 1 + (record[21] & 3), sets: withStartCodes(record, units) };
}

function configurationOf(codec: string, setup: Uint8Array): Configuration {
  const hasStartCode = bigAt(setup, 0, 3) <= 1;
  if (codec === 'h264' && !hasStartCode) return readAvcRecord(setup);
  if (codec === 'hevc' && !hasStartCode) return readHevcRecord(setup);
  if (codec === 'av1') return { sets: setup.subarray(setup[0] & 0x80 ? 4 : 0) };
  return { sets: hasStartCode && codec !== 'vp8' && codec !== 'vp9' ? setup : new Uint8Array(0) };
}

const namesOf = (syntax: Syntax, data: Uint8Array): string[] =>
  Array.from(syntax.units(data), (unit) => syntax.meaning(data, unit).name);

export function streamMaker(codec: string, setup: Uint8Array = new Uint8Array(0)): (packet: Uint8Array) => Uint8Array {
  if (!(codec in SYNTAXES)) return (packet) => packet;
  const syntax = SYNTAXES[codec];
  const { lengthBytes, sets } = configurationOf(codec, setup);
  const firstSet = namesOf(syntax, sets).at(0);

  function withSets(data: Uint8Array): Uint8Array {
    const isLacking = firstSet && roleIn(syntax, data).start && !namesOf(syntax, data).includes(firstSet);
    return isLacking ? joinBytes([sets, data]) : data;
  }

  return (packet) => {
    if (codec === 'av1') {
      const isDelimited = packet[0] === TEMPORAL_DELIMITER[0];
      return joinBytes([TEMPORAL_DELIMITER, withSets(packet.subarray(isDelimited ? 2 : 0))]);
    }
    // Some writers put start codes in the frames, whatever their header says.
    const hasLengths = lengthBytes && bigAt(packet, 0, 4) !== 1;
    return withSets(hasLengths ? withStartCodes(packet, unitsAfterLengths(packet, 0, lengthBytes)) : packet);
  };
}
