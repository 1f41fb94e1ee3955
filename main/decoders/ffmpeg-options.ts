/** How ffmpeg is asked to decode, in words that every version from 4.4 on takes alike. */
import { spawnSync } from 'node:child_process';
import { roleIn, SYNTAXES } from '../../core/codecs/video/syntax';
import { Failure } from '../../core/model/failure';

const DEMUXERS: Partial<Record<string, string>> = {
  h264: 'h264',
  avc1: 'h264',
  hevc: 'hevc',
  h263: 'h263',
  mpeg2: 'mpegvideo',
  mpeg4: 'm4v',
  vc1: 'vc1',
  rcv: 'vc1test',
  dv: 'dv',
};

const PIXEL_FORMATS = [
  ...['420p', '422p', '444p', '440p'].flatMap((kind) => [
    `yuv${kind}`,
    `yuvj${kind}`,
    `yuv${kind}10le`,
    `yuv${kind}12le`,
  ]),
  'yuv411p',
  'gray',
  'gray10le',
  'gray12le',
  'gbrp',
];

const NO_PROBING = ['-probesize', '32', '-analyzeduration', '0'];

const VERSION_MILLISECONDS = 30_000;

let passThrough: string[] | undefined;

/** The option that keeps every frame was renamed in ffmpeg 5.1. */
function passThroughOption(format: string): string[] {
  if (passThrough) return passThrough;
  const { stdout, error } = spawnSync('ffmpeg', ['-version'], { encoding: 'utf8', timeout: VERSION_MILLISECONDS });
  if (error)
    throw new Failure(
      'decoder-missing',
      `${format} is decoded by ffmpeg, which is not installed`,
      'install the ffmpeg package',
    );
  const isOld = /^ffmpeg version n?([0-4]\.|5\.0)/.test(stdout);
  passThrough = [isOld ? '-vsync' : '-fps_mode', 'passthrough'];
  return passThrough;
}

function demuxerOptions(codec: string, data: Uint8Array): string[] {
  if (codec !== 'mpeg') return [...NO_PROBING, '-f', DEMUXERS[codec] ?? 'ivf'];
  const isElementary = data[0] === 0 && data[2] === 1 && data[3] === 0xb3;
  const multiplex = data[0] === 0x47 ? 'mpegts' : 'mpeg';
  return ['-analyzeduration', '500000', '-f', isElementary ? 'mpegvideo' : multiplex];
}

/** ffmpeg may open nothing but its pipes, and is told the demuxer, since a stream can name other files and hosts. */
function commandLine(format: string, input: string[], filters: string[]): string[] {
  return [
    ['-hide_banner', '-nostats'],
    ['-loglevel', 'repeat+level+info'],
    ['-debug_ts'],
    ['-noautorotate'],
    // Filters that are rebuilt in mid-stream convert every later picture to the first one's size, range and matrix.
    ['-reinit_filter', '0'],
    ['-thread_type', 'slice'],
    ['-protocol_whitelist', 'pipe'],
    input,
    ['-i', 'pipe:0'],
    ['-map', '0:v:0'],
    ['-vf', [...filters, 'showinfo=checksum=0'].join()],
    passThroughOption(format),
    ['-threads', '1'],
    ['-flush_packets', '1'],
    ['-f', 'rawvideo', 'pipe:1'],
  ].flat();
}

/** A picture that ffmpeg leaves out would cost later frames their numbers. */
function keepingPictures(codec: string, data: Uint8Array): string[] {
  // From 7.1 on, it leaves out HEVC pictures that lack a reference.
  if (codec === 'hevc') return ['-flags', '+output_corrupt'];
  return codec in SYNTAXES && roleIn(SYNTAXES[codec], data).isGradual ? ['-flags2', '+showall'] : [];
}

/** `data` is the stream's first frame. */
export function ffmpegOptions(codec: string, format: string, data: Uint8Array): string[] {
  const flags = keepingPictures(codec, data);
  return commandLine(format, [...flags, ...demuxerOptions(codec, data)], [`format=${PIXEL_FORMATS.join('|')}`]);
}

/** For packets in Matroska, whose pictures keep the codec's own pixel format unless that has one bit a pixel. */
export function ownFormatOptions(name: string, hasOneBit: boolean): string[] {
  const filters = hasOneBit ? ['format=gray'] : [];
  return commandLine(name, ['-copyts', ...NO_PROBING, '-f', 'matroska'], filters);
}
