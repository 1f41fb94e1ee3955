import { byteSize, counted } from './numbers';
import { rateText, type RecordingTotals } from './source';

export function durationText(seconds: number): string {
  if (seconds < 90) return `${seconds.toFixed(1)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** `freeBytes` adds how long the disk would last at this rate. */
export function totalsText(
  { frames, seconds, bytes, dropped, lost, errors }: RecordingTotals,
  freeBytes = Infinity,
): string {
  const parts = [
    counted(frames, 'frame'),
    durationText(seconds),
    ...(seconds > 0 ? [`${rateText((frames - 1) / seconds)} fps`] : []),
    byteSize(bytes),
  ];
  parts.push(`${dropped} dropped by the driver`);
  if (lost) parts.push(`${lost} lost to a slow disk`);
  if (errors) parts.push(`${errors} flagged or empty`);
  if (seconds > 0 && freeBytes < Infinity) parts.push(`disk full in ${durationText((freeBytes * seconds) / bytes)}`);
  return parts.join(', ');
}
