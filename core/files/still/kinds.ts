/** Picture files, by their signatures. main/sources/still/ opens them. */
import { viewOf } from '../../common/numbers';
import { Failure } from '../../model/failure';
import { startsWith, textOf, type Peek } from '../containers';
import { signed, type FileKind } from '../kind';
import { startsNetpbm } from './netpbm-header';

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';

const picture = (name: string, manual: string, matches: FileKind['matches']): FileKind => ({
  name,
  manual,
  matches,
  givesWayTo: 'size',
});

const BMP_HEADER_LENGTHS = [12, 16, 40, 52, 56, 64, 108, 124];

/** Two letters are easily spelt by pixels, so the header's length must be right too. */
function startsBmp(head: Uint8Array, peek: Peek): boolean {
  if (!startsWith(head, 'BM')) return false;
  const length = peek(14, 4);
  return length.length === 4 && BMP_HEADER_LENGTHS.includes(viewOf(length).getUint32(0, true));
}

/** A zip archive whose first member is an array. */
function startsNpz(head: Uint8Array, peek: Peek): boolean {
  if (!startsWith(head, 'PK\x03\x04')) return false;
  const header = peek(0, 30);
  if (header.length < 30) return false;
  const nameEnd = 30 + viewOf(header).getUint16(26, true);
  return textOf(peek(nameEnd - 4, 4)) === '.npy';
}

export const PNG = picture('a PNG picture', '1 to 16 bits. A palette picture keeps its indices.', (head) =>
  startsWith(head, PNG_SIGNATURE),
);
export const NETPBM = picture(
  'a PBM, PGM, PPM, PAM or PFM picture',
  'Binary or text. The highest value gives the depth, and several pictures are frames.',
  startsNetpbm,
);
export const BMP = picture('a BMP picture', '1 to 32 bits, with bit fields or run lengths.', startsBmp);
export const TIFF = picture(
  'a TIFF or DNG picture',
  'Its pages are frames. A DNG gives its raw picture, with the Bayer order, levels and white balance.',
  signed(/^(II[*+]\0|MM\0[*+])/),
);
export const NPY = picture(
  'a NumPy array',
  'Its shape gives the size, channels and frames. A flat array is read as a file with no header.',
  signed(/^\x93NUMPY/),
);
export const NPZ = picture('a NumPy archive', 'The pictures among its arrays are frames.', startsNpz);

const READ_PICTURES: readonly FileKind[] = [PNG, NETPBM, BMP, TIFF, NPY, NPZ];

export const isReadPicture = (kind: FileKind | undefined): boolean => READ_PICTURES.some((read) => read === kind);

export const MAKERS_RAW = "a camera maker's raw file";
export const UNPACK_RAW =
  'take out its mosaic with LibRaw\'s "unprocessed_raw -T FILE", and open that with --bayer-order';
const BY_FFMPEG = 'convert it with "ffmpeg -i FILE OUT.png"';
const TO_FLOATS = 'convert it with "ffmpeg -i FILE OUT.pfm" (ffmpeg 5.1 needs "-vf vflip" too)';
const BY_MAGICK = 'convert it with ImageMagick\'s "convert FILE OUT.tiff"';

export const unreadPicture = (name: string, kind: string, remedy: string): Failure =>
  new Failure('unsupported', `${name} is ${kind}, which Planescope does not read`, remedy);

const refused = (signature: RegExp, kind: string, remedy: string): FileKind => ({
  ...picture(kind, `Refused: ${remedy}.`, signed(signature)),
  refuse: (name, _, wayOut) => unreadPicture(name, kind, remedy + wayOut),
});

/* eslint-disable no-control-regex -- signatures are bytes */
const REFUSED_PICTURES = [
  // Canon's CR2, CR3 and CRW, then Olympus, Panasonic, Fujifilm, Minolta and Sigma. The others pass for TIFF.
  refused(
    /^(II\*\0.{4}CR|.{4}ftypcrx |II\x1a\0\0\0HEAP|(IIR[OS]|IIU\0)[\x08\x18]\0\0\0|MMOR\0\0\0\x08|FUJIFILMCC|\0MRM\0|FOVb.\0.\0)/s,
    MAKERS_RAW,
    UNPACK_RAW,
  ),
  refused(/^GIF8[79]a/, 'a GIF picture', 'convert it with "ffmpeg -i FILE OUT_%04d.png"'),
  refused(/^RIFF.{4}WE/s, 'a WebP picture', BY_FFMPEG),
  refused(/^.{4}ftyp(hei[cxms]|mif1|avif)/s, 'a HEIC or AVIF picture', BY_MAGICK),
  refused(/^v\/1\x01\x02/, 'an OpenEXR picture', TO_FLOATS),
  refused(/^\0\0\0\x0cJXL /, 'a JPEG XL picture', 'convert it with libjxl\'s "djxl FILE OUT.png"'),
  refused(/^(\0\0\0\x0cjP {2}|\xff\x4f\xff\x51\0)/, 'a JPEG 2000 picture', BY_FFMPEG),
  refused(/^SIMPLE {2}= /, 'a FITS picture', BY_MAGICK),
  refused(/^(SDPX\0|XPDS.{2}\0\0)/s, 'a DPX picture', BY_FFMPEG),
  refused(/^qoif\0\0/, 'a QOI picture', BY_FFMPEG),
  refused(/^#\?(RADIANCE|RGBE)/, 'a Radiance HDR picture', 'convert it with "ffmpeg -i FILE OUT.pfm", newer than 5.1'),
  refused(/^8BPS\0[\x01\x02]\0\0/, 'a Photoshop picture', BY_MAGICK),
];

export const STILL_KINDS: readonly FileKind[] = [...REFUSED_PICTURES, ...READ_PICTURES];
