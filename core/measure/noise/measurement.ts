/** Temporal and fixed-pattern noise, for each channel. */
import { mean } from '../../analysis/statistics';
import { isSensorData } from '../../decode/raster';
import {
  BLACK_UNKNOWN,
  clippedFindings,
  driftFinding,
  movingScene,
  notFinite,
  SAME_FRAMES,
  SCENE_DETAIL,
  SOME_MOTION,
  TEMPORAL_BANDS,
} from '../../diagnosis/measuring/sensor';
import type { Finding } from '../../model/finding';
import type { Circumstances, Measured, Measurement, Meter } from '../measurement';
import { planesOf, type Plane } from '../planes/plane';
import { showNoise } from './show';
import type { ChannelNoise, Noise } from './result';
import { NoiseStack, type Split } from './split';

const LEAST_SIDE = 16;
/** White noise has a patchiness of 1/64, and that of a denoised or compressed picture up to about 0.3. */
const MOVING = { patchiness: 0.5, concentration: 2.5 };
const STIRRING = { patchiness: 0.2, concentration: 1.4 };
/** Below this deviation, in stored values, rounding decides where the noise shows. */
const FAINT = 0.5;
/** As shares of the signal. */
const MOST_DRIFT = 0.005;
const MOST_DETAIL = 0.005;
/** As shares of white: pedestals are below the first, and the channels of a capped sensor agree within the second. */
const DARK = 1 / 8;
const DARK_SPREAD = 0.005;

interface Channel extends Split {
  readonly plane: Plane;
}

const signalOf = ({ mean: level, plane }: Channel): number => Math.abs(level - (plane.black ?? 0));

function exceeds(channel: Channel, { patchiness, concentration }: typeof MOVING): boolean {
  const isFaint = channel.plane.white > 1 && channel.temporal < FAINT ** 2;
  return !isFaint && (channel.patchiness > patchiness || channel.concentration > concentration);
}

const hasDetail = (channel: Channel): boolean =>
  channel.detail > channel.temporal && channel.detail > (MOST_DETAIL * signalOf(channel)) ** 2;

/** Whether it can be a capped sensor, whose mean is its black level. */
function isDark(channels: readonly Channel[]): boolean {
  const { white, black } = channels[0].plane;
  const levels = channels.map((channel) => channel.mean);
  const highest = Math.max(...levels);
  const agree = highest - Math.min(...levels) < DARK_SPREAD * white;
  const limit = black === undefined ? DARK * white : black + DARK_SPREAD * white;
  return agree && highest < limit && !channels.some(hasDetail);
}

function figuresOf(channel: Channel, isEven: boolean, isLit: boolean): ChannelNoise {
  const { plane, temporal, temporalRow, pixel, row, column } = channel;
  const fixed = (variance: number): number | null => (isEven ? Math.sqrt(variance) : null);
  const signal = channel.mean - (plane.black ?? 0);
  const hasSnr = isLit && !plane.isChroma && signal > 0 && temporal > 0;
  return {
    name: plane.name,
    mean: channel.mean,
    temporal: Math.sqrt(temporal),
    fixed: fixed(pixel),
    row: fixed(row),
    column: fixed(column),
    fixedTotal: fixed(pixel + row + column),
    temporalRow: Math.sqrt(temporalRow),
    snr: hasSnr ? 20 * Math.log10(signal / Math.sqrt(temporal)) : null,
  };
}

function doubtsOf(channels: readonly Channel[]): Finding[] {
  const drifting = channels.find(
    (channel) => channel.drift > Math.max(MOST_DRIFT * signalOf(channel), Math.sqrt(channel.temporal) / 4) ** 2,
  );
  const doubts = [
    channels.every(({ temporal, drift }) => temporal + drift === 0) && SAME_FRAMES,
    channels.some((channel) => exceeds(channel, STIRRING)) && SOME_MOTION,
    drifting && driftFinding(Math.sqrt(drifting.drift)),
    channels.some(({ temporal, temporalRow }) => temporalRow > temporal / 2) && TEMPORAL_BANDS,
  ];
  return doubts.filter((doubt) => !!doubt);
}

function judged(channels: readonly Channel[], isRaw: boolean): Measured<Noise> {
  if (!channels.every((channel) => Number.isFinite(channel.mean))) throw notFinite();
  const light = channels.filter(({ plane }) => !plane.isChroma);
  const clipping = clippedFindings(light.map(({ clipped }) => clipped));
  if (light.some((channel) => exceeds(channel, MOVING))) throw movingScene();
  const isEven = !light.some(hasDetail);
  const isCapped = isDark(light);
  const isBlackKnown = light[0].plane.black !== undefined;
  const { plane, rowProfile, columnProfile } = light.find((channel) => channel.plane.name[0] === 'G') ?? light[0];
  return {
    result: {
      channels: channels.map((channel) => figuresOf(channel, isEven, !isCapped)),
      blackLevel: isCapped ? mean(light.map((channel) => channel.mean)) : (plane.black ?? null),
      isDark: isCapped,
      isRaw,
      profiles: { channel: plane.name, rows: rowProfile, columns: columnProfile },
    },
    findings: [
      ...clipping,
      ...doubtsOf(light),
      ...(isEven ? [] : [SCENE_DETAIL]),
      ...(isCapped || isBlackKnown ? [] : [BLACK_UNKNOWN]),
    ],
  };
}

function start({ region }: Circumstances): Meter<Noise> {
  let stacks: NoiseStack[] | undefined;
  let isRaw = false;
  return {
    add({ raster }) {
      isRaw = isSensorData(raster.format);
      stacks ??= planesOf(raster, region, LEAST_SIDE).map((plane) => new NoiseStack(plane));
      for (const stack of stacks) stack.add(stack.plane.read(raster));
    },
    read: () =>
      judged(
        (stacks ?? []).map((stack) => ({ ...stack.split(), plane: stack.plane })),
        isRaw,
      ),
  };
}

export const measurement: Measurement<Noise> = {
  frames: { fewest: 2, usual: 16 },
  fixed: ['exposure', 'white balance'],
  wantsRaw: true,
  start,
  show: showNoise,
};
