import { raw } from '../define';
import type { RawFormat } from '../format';
import { bitStream, filledWord, group, mipiPacked } from '../packing';

const STEREO = { parts: ['left', 'right'] };

export const GREY_FORMATS: readonly RawFormat[] = [
  raw('GREY', 'GREY', 'Y'),
  raw('Y04 ', 'Y4', 'Y4X4'),
  raw('Y06 ', 'Y6', 'Y6X2'),
  raw('Y10 ', 'Y10', 'X6Y10'),
  raw('Y12 ', 'Y12', 'X4Y12'),
  raw('Y012', 'Y012', 'Y12X4'),
  raw('Y14 ', 'Y14', 'X2Y14'),
  raw('Y16 ', 'Y16', 'Y16'),
  raw('Y16 -BE', 'Y16_BE', '>Y16'),
  raw('Y10B', 'Y10BPACK', bitStream('>Y10Y10Y10Y10', 4)),
  raw('Y10P', 'Y10P', mipiPacked('Y', 10)),
  raw('Y12P', 'Y12P', mipiPacked('Y', 12)),
  raw('Y14P', 'Y14P', mipiPacked('Y', 14)),
  raw('ip3y', 'IPU3_Y10', filledWord('Y', 10, 32)),
  raw('Y8I ', 'Y8I', 'Left Right', STEREO),
  raw('Y12I', 'Y12I', 'Right12Left12', STEREO),
  raw('Y16I', 'Y16I', 'Left16 Right16', STEREO),
  raw('Z16 ', 'Z16', 'Z16'),
  // uvcvideo counts both planes in bytesperline.
  raw('INZI', 'INZI', [group('X6Ir10'), group('Depth16')], { parts: ['ir', 'depth'], strideQuirk: 2 }),
  raw('CNF4', 'CNF4', group('Y4Y4', 2)),
];
