import type { OpenExternal } from '../../core/codecs/registry';
import { decoderOf } from '../../core/formats/format';
import { formatOf } from '../../core/formats/table';
import { FfmpegDecoder } from './ffmpeg';
import { streamFeeding } from './ffmpeg-feeding';
import { V4lconvertDecoder } from './v4lconvert';

/** Outside a browser, ffmpeg also stands in for WebCodecs. */
export const openExternal: OpenExternal = (codec, format) =>
  decoderOf(formatOf(format)) === 'libv4lconvert'
    ? new V4lconvertDecoder()
    : new FfmpegDecoder(format, streamFeeding(codec, format));
