/** Histograms and frame timing as CSV. Every cell is a number or one of our own names. */
import { storedHistograms } from '../analysis/histogram';
import { Timing, type Beat } from '../analysis/timing';
import type { Raster } from '../decode/raster';
import type { FrameInfo } from '../model/frame';
import type { FrameClock } from '../model/arrival';
import { times } from '../common/numbers';
import { ascii } from './images';
import type { Encoder } from './kind';

export function histogramCsv(raster: Raster): string {
  const histograms = storedHistograms(raster);
  const values = Math.max(...histograms.map(({ counts }) => counts.length));
  const rows = times(values, (value) => [value, ...histograms.map(({ counts }) => counts[value] ?? '')].join());
  return `${[['value', ...histograms.map(({ name }) => name)].join(), ...rows].join('\n')}\n`;
}

const TIMING_HEADER = 'frame,sequence,timestamp_us,interval_ms,dropped_before,bytes,error,flags,field,pts,scr\n';

function timingRow(index: number, frame: FrameInfo, beat: Beat, clock?: FrameClock): string {
  const { sequence, timestamp, flags, field } = frame;
  const { interval, dropped, bytes, flagged } = beat;
  const cells = [index, sequence, timestamp, interval, dropped, bytes, Number(flagged), flags, field];
  return `${[...cells, clock?.pts ?? '', clock?.scr ?? ''].join()}\n`;
}

export const histogramFile = (raster: Raster): Uint8Array[] => [ascii(histogramCsv(raster))];

export function timingEncoder(): Encoder {
  const timing = new Timing(1);
  let header = TIMING_HEADER;
  return ({ index, frame, arrival }) => {
    const text = header + timingRow(index, frame, timing.add(frame), arrival?.clock);
    header = '';
    return [ascii(text)];
  };
}
