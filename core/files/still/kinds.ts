import { foreign } from '../foreign';
import type { FileKind } from '../kind';

const CONVERT = 'open a raw dump, a recording, Y4M or JPEG';

export const STILL_KINDS: readonly FileKind[] = [
  foreign(/^\x89PNG\r\n/, 'a PNG picture', CONVERT),
  foreign(/^(II\*\0|MM\0\*)/, 'a TIFF or DNG picture', CONVERT),
  foreign(/^P[56]\n[#\d]/, 'a PGM or PPM picture', 'give its --format and --size, and --skip its header'),
];
