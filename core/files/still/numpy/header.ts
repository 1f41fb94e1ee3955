/** The header of a .npy file, by numpy.lib.format's description. It is matched as text, and never evaluated. */
import { viewOf } from '../../../common/numbers';
import { Failure } from '../../../model/failure';
import { textOf } from '../../containers';
import type { SampleType } from '../samples';
import { broken, headerBytes, type StillFile } from '../still';

export interface ArrayHeader {
  readonly shape: readonly number[];
  readonly isFortran: boolean;
  readonly type: SampleType;
  readonly isBoolean: boolean;
  readonly wordBytes: number;
  readonly isBigEndian: boolean;
  readonly dataStart: number;
}

const VERSION_AT = 6;
const LENGTH_AT = 8;
const LONGEST_HEADER = 2 ** 16;
const TYPES: Readonly<Record<string, SampleType>> = { b: 'unsigned', u: 'unsigned', i: 'signed', f: 'float' };
const OTHER_TYPES: Readonly<Partial<Record<string, string>>> = {
  O: 'pickled Python objects, which are never loaded',
  c: 'complex numbers',
  f: 'floats of more than 64 bits',
  U: 'text',
  S: 'text',
  '[': 'records',
};

export function arrayHeaderOf(file: StillFile): ArrayHeader {
  const start = viewOf(headerBytes(file, 0, LENGTH_AT + 4));
  const version = start.getUint8(VERSION_AT);
  if (version < 1 || version > 3) throw broken(file, `NumPy's format has no version ${version}`);
  const length = version === 1 ? start.getUint16(LENGTH_AT, true) : start.getUint32(LENGTH_AT, true);
  if (length > LONGEST_HEADER) throw broken(file, 'its header is too long for that of a picture');
  const textStart = LENGTH_AT + (version === 1 ? 2 : 4);
  const text = textOf(headerBytes(file, textStart, length)).replaceAll('"', "'");
  const descr = /'descr'\s*:\s*'?([^']+)/.exec(text)?.[1];
  const order = /'fortran_order'\s*:\s*(True|False)/.exec(text)?.[1];
  const sides = /'shape'\s*:\s*\(([\d\s,L]*)\)/.exec(text)?.[1];
  if (!descr || !order || sides === undefined) throw broken(file, 'its header lacks the type, order or shape');
  const code = descr.replace(/^[<>|=]/, '');
  if (!/^(b1|[ui][1248]|f[248])$/.test(code)) {
    const cause = `${file.name} holds ${OTHER_TYPES[code[0]] ?? 'values that are not numbers'}`;
    throw new Failure('unsupported', cause, 'save a plain array of integers or floats with numpy.save');
  }
  return {
    shape: (sides.match(/\d+/g) ?? []).map(Number),
    isFortran: order === 'True',
    type: TYPES[code[0]],
    isBoolean: code === 'b1',
    wordBytes: Number(code[1]),
    isBigEndian: descr.startsWith('>'),
    dataStart: textStart + length,
  };
}

/** As NumPy prints it. */
export const shapeText = ({ shape }: ArrayHeader): string => `(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;
