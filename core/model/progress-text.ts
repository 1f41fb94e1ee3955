import { byteSize, counted } from '../common/numbers';
import { rateText, type RecordingTotals } from './source';

export function durationText(seconds: number): string {
  if (seconds < 90) return `${seconds.toFixed(1)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export const badFrames = ({ dropped, errors }: RecordingTotals): number => dropped + errors;

/** `freeBytes` adds how long the disk would last at this rate. `hasRate` is false where the times cannot give one. */
export function totalsText(totals: RecordingTotals, freeBytes = Infinity, hasRate = true): string {
  const { frames, seconds, bytes, dropped, lost, errors, broken = 0, late = 0, heldUp = 0 } = totals;
  const parts = [
    counted(frames, 'frame'),
    ...(hasRate ? [durationText(seconds)] : []),
    ...(hasRate && seconds > 0 ? [`${rateText((frames - 1) / seconds)} fps`] : []),
    byteSize(bytes),
  ];
  parts.push(`${dropped - heldUp} dropped by the driver${late ? ` (${late} not read in time)` : ''}`);
  if (heldUp) parts.push(`${heldUp} skipped for a slow network`);
  if (lost) parts.push(`${lost} lost to a slow disk`);
  if (errors > broken) parts.push(`${errors - broken} flagged or empty`);
  if (broken) parts.push(`${broken} broken`);
  if (badFrames(totals)) parts.push(`${counted(badFrames(totals), 'bad frame')} in all`);
  if (seconds > 0 && freeBytes < Infinity) parts.push(`disk full in ${durationText((freeBytes * seconds) / bytes)}`);
  return parts.join(', ');
}
