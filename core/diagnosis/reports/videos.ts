/** What is said of a video container as it is opened. */
import { counted } from '../../common/numbers';
import { finding, type Finding } from '../../model/finding';
import type { Codes } from '../check';

export const VIDEO_CODES: Codes = {
  'not-as-stored':
    "The frames are not quite the file's bytes: ffmpeg decoded a codec that V4L2 does not name, bottom-up rows were put in order, or signed chroma was centred.",
  'other-tracks': 'The file has several video tracks. `--input N` picks another.',
  'frame-numbers':
    'Frames are not numbered simply as they are stored: some come before the first key frame or are hidden by an edit, or a long file was entered by its timestamps.',
};

const notAsStored = (message: string): Finding => finding('note', 'not-as-stored', message);

export const BOTTOM_UP = notAsStored(
  'The file stores its rows from the bottom up. They are read from the top down, each with its own bytes.',
);

export const SIGNED_CHROMA = notAsStored(
  'The file stores chroma as signed numbers (yuv2). It is read as YUYV, with 128 added to each chroma byte.',
);

export const decodedByFfmpeg = (codec: string, format: string): Finding =>
  notAsStored(
    `V4L2 has no format for ${codec}, so ffmpeg decodes it. The frames are its ${format}, not the file's bytes.`,
  );

export const tooLargeForTag = (sizes: string): Finding =>
  finding('warning', 'surplus-bytes', `${sizes}.`, {
    remedies: [
      { text: 'give the true --format, since ffmpeg writes a wrong tag for one that the container has none for' },
    ],
  });

export const tooSmallForTag = (sizes: string): Finding =>
  finding('warning', 'file-damaged', `${sizes}.`, {
    remedies: [{ text: 'give the true --format: OpenCV, for one, stores YU12 under whatever raw tag it is asked for' }],
  });

export const STAND_IN_TAG = finding(
  'note',
  'assumed',
  'The header says RGB555, which ffmpeg also writes for raw frames that it has no tag for: if the colours are wrong, give their --format.',
);

export const VAGUE_TAG = finding(
  'note',
  'assumed',
  'The header says only "16 bits a pixel", which means RGB555. ffmpeg writes the same for gray16le and rgb565le: if the colours are wrong, give that --format.',
);

export const otherTracks = (shown: number, count: number): Finding =>
  finding('note', 'other-tracks', `This is video track ${shown} of 0 to ${count - 1}. --input picks another.`);

export const startsLate = (skipped: number): Finding =>
  finding(
    'note',
    'frame-numbers',
    `Frame 0 comes after ${counted(skipped, 'stored frame')} that no player shows: an edit hides them, or they lack their key frame.`,
  );

export const NUMBERED_BY_TIME = finding(
  'note',
  'frame-numbers',
  'Far into this long file, frames are numbered by their timestamps, so any that were lost before are counted too.',
);

export const ENDS_EARLY = finding(
  'warning',
  'partial-frame',
  'The file is cut short: it ends before its header says that it does. The frames that are whole are read.',
);

export const resumedAfter = (cause: string, frame: number): Finding =>
  finding(
    'warning',
    'file-damaged',
    `${cause}. Reading goes on after the damage, and frames may be missing before frame ${frame}.`,
  );

export const LOST_PACKETS = finding(
  'warning',
  'file-damaged',
  'Packets of the transport stream were lost, so frames are spoilt or missing. Check the link that carried it.',
);

export const MARKED_PACKETS = finding(
  'warning',
  'file-damaged',
  'The receiver marked packets of the transport stream as damaged (the transport error bit), so frames may be spoilt. Check the link that carried it.',
);

export const ESTIMATED_TIMES = finding(
  'note',
  'assumed',
  'Some frames have no timestamp (PTS). Theirs are estimated from the rate of those that have one.',
);

export const BAD_ZLIB = finding(
  'warning',
  'file-damaged',
  'The Matroska track is compressed with zlib, and a frame of it cannot be unpacked. That frame is empty.',
);

export const JPEGS_WITHOUT_HEADER = finding(
  'warning',
  'file-damaged',
  'The MP4 or QuickTime file has no header (moov), which a recorder writes last. Its JPEG frames are read without their times.',
);
