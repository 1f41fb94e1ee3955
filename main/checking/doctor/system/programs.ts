/** Asks the outside programs for their versions and codecs. */
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import type { FfmpegFacts } from '../../../../core/model/system';

const ANSWER_MILLISECONDS = 30_000;

/** Each codec with the decoders that will do. ffmpeg's own `av1` works only on a GPU. */
const DECODERS = {
  'H.264': ['h264', 'libopenh264'],
  HEVC: ['hevc'],
  VP8: ['vp8', 'libvpx'],
  VP9: ['vp9', 'libvpx-vp9'],
  AV1: ['libdav1d', 'libaom-av1'],
  'H.263': ['h263'],
  'MPEG-2': ['mpeg2video'],
  'MPEG-4': ['mpeg4'],
  'VC-1': ['vc1'],
  DV: ['dvvideo'],
  FFV1: ['ffv1'],
};

/** Undefined if there is no such program. */
function ask(program: string, flag: string): SpawnSyncReturns<string> | undefined {
  const answer = spawnSync(program, [flag], { encoding: 'utf8', timeout: ANSWER_MILLISECONDS, killSignal: 'SIGKILL' });
  return (answer.error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT' ? undefined : answer;
}

export function ffmpegFacts(): FfmpegFacts | undefined {
  const answer = ask('ffmpeg', '-decoders');
  if (!answer) return undefined;
  const { status, signal, error, stdout, stderr } = answer;
  if (status !== 0) {
    const complaint = error?.message ?? (stderr.trim().split('\n').at(-1) || `it ended with ${signal ?? status}`);
    return { complaint, codecs: [], missingCodecs: Object.keys(DECODERS) };
  }
  const listed = new Set(Array.from(stdout.matchAll(/^ V\S{5} (\S+)/gm), ([, name]) => name));
  const codecs = Object.entries(DECODERS)
    .filter(([, decoders]) => decoders.some((name) => listed.has(name)))
    .map(([codec]) => codec);
  return {
    version: /ffmpeg version (\S+)/.exec(stderr)?.[1] ?? 'of unknown version',
    codecs,
    missingCodecs: Object.keys(DECODERS).filter((codec) => !codecs.includes(codec)),
  };
}

export function sshVersion(): string | undefined {
  const answer = ask('ssh', '-V');
  return answer && (/^[^\s,]+( v[\d.]+)?/.exec(answer.stderr ?? '')?.[0] ?? 'of unknown version');
}
