/** The GUIDs of formats and extension units. */
import { hex } from '../common/numbers';

export const GUID_SIZE = 16;
/** The first three groups are little-endian numbers. The order is its own inverse. */
const SPELLING_ORDER = [3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15];

/** As today's `lsusb` spells it. */
export function guidText(bytes: Uint8Array): string {
  const digits = SPELLING_ORDER.map((at) => hex(bytes[at], 2)).join('');
  return digits.toLowerCase().replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

const bytePairs = (guid: string): string[] => guid.replaceAll('-', '').match(/../g) ?? [];

/** Respells a GUID that was printed in the order of its bytes. */
export const swappedGuid = (guid: string): string =>
  guidText(Uint8Array.from(bytePairs(guid), (pair) => parseInt(pair, 16)));

/** Most format GUIDs are four letters and this. */
export const USUAL_TAIL = '0000-0010-8000-00aa00389b71';

function lettered(letters: string, tail = USUAL_TAIL): string {
  const codes = [...letters.padEnd(4)].map((letter) => hex(letter.charCodeAt(0), 2));
  return `${codes.reverse().join('').toLowerCase()}-${tail}`;
}

const SAME_IN_V4L2 = 'NV12 MJPG YV12 M420 UYVY Y10 Y12 Y16 BA81 GBRG GRBG RGGB RGBP H264 HEVC Y8I Y12I Z16';

/** The formats that uvcvideo knows in Linux 6.12, each with the fourcc that it lists it by. */
const DRIVER_FORMATS = new Map<string, string>([
  ...SAME_IN_V4L2.split(' ').map((fourcc) => [lettered(fourcc), fourcc] as const),
  [lettered('YUY2'), 'YUYV'],
  [lettered('YUY2', '0000-0010-8000-000000389b71'), 'YUYV'],
  [lettered('I420'), 'YU12'],
  [lettered('Y800'), 'GREY'],
  [lettered('Y8'), 'GREY'],
  [lettered('BY8'), 'BA81'],
  [lettered('BG16'), 'BYR2'],
  [lettered('GB16'), 'GB16'],
  [lettered('GR16'), 'GR16'],
  [lettered('RG16'), 'RG16'],
  [lettered('RW10'), 'pRAA'],
  [lettered('H265'), 'HEVC'],
  [lettered('C'), 'CNF4'],
  [lettered('INVZ', '2d90-4a58-920b-773f1f2c556b'), 'Z16'],
  [lettered('INVI', '57db-5e49-8e3f-f479532b946f'), 'Y10'],
  [lettered('INZI', '1a66-a242-9065-d01814a8ef8a'), 'INZI'],
  [`00000032-${USUAL_TAIL}`, 'GREY'],
  ['00000032-0002-0010-8000-00aa00389b71', 'GREY'],
  ['e436eb7d-524f-11ce-9f53-0020af0ba770', 'BGR3'],
  ['e436eb7e-524f-11ce-9f53-0020af0ba770', 'XR24'],
]);

/** Those that it has learnt by Linux 7.2. */
const NEWER_FORMATS = new Map<string, string>([
  [lettered('P010'), 'P010'],
  [lettered('Y16I'), 'Y16I'],
  ['e436eb7b-524f-11ce-9f53-0020af0ba770', 'RGBP'],
]);

export const isDriverFormat = (guid: string): boolean => DRIVER_FORMATS.has(guid);

export const isNewerFormat = (guid: string | null): boolean => NEWER_FORMATS.has(guid ?? '');

/** V4L2's fourcc; for a GUID that the driver does not know, the four letters that begin it, if they are letters. */
export function fourccOfGuid(guid: string): string | null {
  const known = DRIVER_FORMATS.get(guid) ?? NEWER_FORMATS.get(guid);
  if (known) return known.padEnd(4);
  const codes = bytePairs(guid)
    .slice(0, 4)
    .map((pair) => parseInt(pair, 16));
  const letters = String.fromCharCode(...codes.reverse());
  return /^[A-Za-z0-9][A-Za-z0-9_ ]{3}$/.test(letters) ? letters : null;
}

const UNIT_NAMES = new Map([
  ['0f3f95dc-2632-4c4e-92c9-a04782f43bc8', 'Microsoft camera unit'],
  ['74d7e924-49c9-4a45-98a3-c8077e051ca3', 'ChromeOS camera unit'],
  ['a29e7641-de04-47e3-8b2b-f4341aff003b', 'UVC H.264 control'],
  ['63610682-5070-49ab-b8cc-b3855e8d221e', 'Logitech device information'],
  ['63610682-5070-49ab-b8cc-b3855e8d221f', 'Logitech LED control'],
  ['63610682-5070-49ab-b8cc-b3855e8d2250', 'Logitech video pipe'],
  ['63610682-5070-49ab-b8cc-b3855e8d2256', 'Logitech motor control'],
  ['ffe52d21-8030-4e2c-82d9-f587d00540bd', 'Logitech pan, tilt and LED'],
  ['49e40215-f434-47fe-b158-0e885023e51b', 'Logitech video pipe'],
  ['23e49ed0-1178-4f31-ae52-d2fb8a8d3b48', 'Settings on Razer, Dell and Logitech cameras'],
  ['1229a78c-47b4-4094-b0ce-db07386fb938', 'Realtek vendor unit'],
  ['28f03370-6311-4a2e-ba2c-6890eb334016', 'Sonix vendor unit'],
]);

export const unitNameOf = (guid: string): string | undefined => UNIT_NAMES.get(guid);
