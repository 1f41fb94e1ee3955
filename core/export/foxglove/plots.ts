/** The topics beside the picture, as JSON with the schemas that let the viewers plot and list them. */
import type { Beat } from '../../analysis/timing';
import type { Arrival } from '../../model/arrival';
import { wholeMessage, type Finding } from '../../model/finding';
import type { FrameInfo } from '../../model/frame';
import type { ControlValues } from '../../model/source';
import { splitTime } from './protobuf';

export interface JsonTopic {
  readonly topic: string;
  readonly schemaName: string;
  readonly properties: Readonly<Record<string, object>>;
}

/** Not `integer`, which the viewers hold in 32 bits. */
const number = (description?: string): object => ({ type: 'number', description });
const TEXT = { type: 'string' };
const TIME = { type: 'object', properties: { sec: { type: 'integer' }, nsec: { type: 'integer' } } };

export const TIMING: JsonTopic = {
  topic: '/camera/timing',
  schemaName: 'planescope.Timing',
  properties: {
    frame: number("The frame's number in its source."),
    sequence: number("The driver's sequence number."),
    timestamp_us: number("The driver's timestamp."),
    interval_ms: number('Since the frame before.'),
    sensor_interval_ms: number("The same by a webcam's own clock."),
    latency_ms: number('From the timestamp until the frame was dequeued.'),
    dropped_before: number('Frames missing just before this one.'),
    bytes: number('The size of the payload.'),
    error: { type: 'boolean', description: 'The driver flagged the frame.' },
    flags: number('As in v4l2_buffer.'),
    field: number('As in v4l2_buffer.'),
    pts: number("In ticks of a webcam's clock."),
    scr: number("In ticks of a webcam's clock."),
  },
};

/** What is not known is left out, so that no plot dips to zero there. */
export function timingMessage(index: number, frame: FrameInfo, beat: Beat, arrival: Arrival = {}): object {
  const { sequence, timestamp, flags, field } = frame;
  const { dequeuedAt, clock } = arrival;
  return {
    frame: index,
    sequence,
    timestamp_us: timestamp,
    interval_ms: beat.interval || undefined,
    sensor_interval_ms: beat.sensorInterval,
    latency_ms: dequeuedAt && timestamp ? (dequeuedAt - timestamp) / 1000 : undefined,
    dropped_before: beat.dropped,
    bytes: beat.bytes,
    error: beat.flagged,
    flags,
    field,
    pts: clock?.pts,
    scr: clock?.scr,
  };
}

function typeOfValue(value: ControlValues[string]): object {
  if (typeof value === 'string') return TEXT;
  return Array.isArray(value) ? { type: 'array', items: number() } : number();
}

/** Buttons, and controls that could not be read, have no value. */
export const withValues = (controls: ControlValues): ControlValues =>
  Object.fromEntries(Object.entries(controls).filter(([, value]) => value !== null));

export const controlsTopic = (controls: ControlValues): JsonTopic => ({
  topic: '/camera/controls',
  schemaName: 'planescope.Controls',
  properties: Object.fromEntries(Object.entries(controls).map(([name, value]) => [name, typeOfValue(value)])),
});

export const FINDINGS: JsonTopic = {
  topic: '/camera/findings',
  schemaName: 'foxglove.Log',
  properties: { timestamp: TIME, level: { type: 'integer' }, message: TEXT, name: TEXT, file: TEXT, line: number() },
};

const LOG_LEVELS = { note: 2, warning: 3, error: 4 } as const;

export const findingMessage = (found: Finding, nanoseconds: bigint): object => ({
  timestamp: splitTime(nanoseconds),
  level: LOG_LEVELS[found.severity],
  message: wholeMessage(found),
  name: found.code,
  file: '',
  line: 0,
});
