/** Layouts that V4L2 has no fourcc for, under ffmpeg's names. Decoders produce them, and people have files of them. */
import { planar, raw } from '../define';
import type { RawFormat } from '../format';
import { group } from '../packing';
import { WIDE_FORMATS } from './wide';

const SUBSAMPLINGS = { 420: [2, 2], 422: [2, 1], 440: [1, 2], 444: [1, 1] } as const;
const foreign = (name: string, layout: Parameters<typeof raw>[2]): RawFormat => raw(name, name, layout);

export const FOREIGN_FORMATS: readonly RawFormat[] = [
  foreign('yuv440p', planar('UV', 1, 2)),
  foreign('yuv444p', planar('UV', 1, 1)),
  foreign('gbrp', [group('G'), group('B'), group('R')]),
  ...Object.entries(SUBSAMPLINGS).flatMap(([name, [across, down]]) =>
    [10, 12, 16].map((bits) =>
      foreign(`yuv${name}p${bits}le`, planar('UV', across, down, bits < 16 ? `X${16 - bits}*${bits}` : '*16')),
    ),
  ),
  ...WIDE_FORMATS,
];
