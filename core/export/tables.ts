/** Histograms and frame timing as CSV. Every cell is a number or one of our own names. */
import { storedHistograms } from '../analysis/histogram';
import { eachSpan } from '../analysis/samples-within';
import { Timing, type Beat } from '../analysis/timing';
import { channelsOf, type Raster } from '../decode/raster';
import { isWide } from '../decode/sample-types';
import type { FrameInfo } from '../model/frame';
import type { FrameClock } from '../model/arrival';
import { times } from '../common/numbers';
import { ascii } from './images';
import type { Encoder, EncoderOptions } from './kind';

/** Wide samples have a row only for each value that is in use, with NaN last. */
function usedValuesCsv(raster: Raster): string {
  const channels = channelsOf(raster);
  const sorted = channels.map((channel) => {
    const samples = new Float64Array(channel.width * channel.height);
    let count = 0;
    eachSpan(raster, channel, undefined, (values) => {
      samples.set(values, count);
      count += values.length;
    });
    return samples.subarray(0, count).sort();
  });
  const places = channels.map(() => 0);
  const lines = [['value', ...channels.map(({ name }) => name)].join()];
  for (;;) {
    const [value] = Float64Array.from(sorted.flatMap((samples, index) => samples.at(places[index]) ?? [])).sort();
    if (value === undefined) return `${lines.join('\n')}\n`;
    const counts = sorted.map((samples, index) => {
      const first = places[index];
      while (samples[places[index]] === value || Object.is(samples[places[index]], value)) places[index]++;
      return places[index] - first;
    });
    lines.push([value, ...counts].join());
  }
}

export function histogramCsv(raster: Raster): string {
  if (isWide(raster.format)) return usedValuesCsv(raster);
  const histograms = storedHistograms(raster);
  const values = Math.max(...histograms.map(({ counts }) => counts.length));
  const rows = times(values, (value) => [value, ...histograms.map(({ counts }) => counts[value] ?? '')].join());
  return `${[['value', ...histograms.map(({ name }) => name)].join(), ...rows].join('\n')}\n`;
}

const TIMING_HEADER = 'frame,sequence,timestamp_us,interval_ms,dropped_before,bytes,error,flags,field,pts,scr\n';

function timingRow(index: number, frame: FrameInfo, beat: Beat, isStill: boolean, clock?: FrameClock): string {
  const { sequence, timestamp, flags, field } = frame;
  const { dropped, bytes, flagged } = beat;
  // No two frames are taken at one moment, so their interval is unknown.
  const interval = isStill ? '' : beat.interval;
  const cells = [index, sequence, timestamp, interval, dropped, bytes, Number(flagged), flags, field];
  return `${[...cells, clock?.pts ?? '', clock?.scr ?? ''].join()}\n`;
}

export const histogramFile = (raster: Raster): Uint8Array[] => [ascii(histogramCsv(raster))];

export function timingEncoder({ source = {} }: EncoderOptions): Encoder {
  const timing = new Timing(1);
  timing.gaps.follow(source);
  let header = TIMING_HEADER;
  let before = 0;
  return ({ index, frame, arrival }) => {
    const isStill = before !== 0 && frame.timestamp === before;
    before = frame.timestamp;
    const text = header + timingRow(index, frame, timing.add(frame), isStill, arrival?.clock);
    header = '';
    return [ascii(text)];
  };
}
