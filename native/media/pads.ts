/** A sub-device's pads and routes, through its own node. */
import { times } from '../../core/common/numbers';
import { withoutUndefined } from '../../core/model/reading';
import { codeName, codeNumber } from '../../core/pipeline/codes';
import type { Entity, Pad, PadStream, Route, Selection, Step } from '../../core/pipeline/graph';
import type { SizeRange } from '../../core/pipeline/rig';
import { SystemError } from '../ffi/kernel';
import type { Handle } from '../v4l2/device';
import { V4L2 } from '../v4l2/videodev';

const which = V4L2.SUBDEV_FORMAT_ACTIVE;
const CLIENT_CAP_STREAMS = 1n;
const ROUTE_ACTIVE = 1;
const MOST_ROUTES = 256;

const TARGETS: Readonly<Record<Selection, number>> = {
  crop: V4L2.SEL_TGT_CROP,
  cropBounds: V4L2.SEL_TGT_CROP_BOUNDS,
  compose: V4L2.SEL_TGT_COMPOSE,
  composeBounds: V4L2.SEL_TGT_COMPOSE_BOUNDS,
};

/** Drivers have many ways to say that a pad lacks something, and a sensor that is powered down has more. */
function orAbsent<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch (error) {
    if (error instanceof SystemError) return undefined;
    throw error;
  }
}

/** Without this, the kernel takes every stream to be 0. */
export function askForStreams(handle: Handle): void {
  orAbsent(() => handle.call('SUBDEV_S_CLIENT_CAP', { capabilities: CLIENT_CAP_STREAMS }));
}

function routesOf(handle: Handle): Route[] | undefined {
  const room = { which, len_routes: MOST_ROUTES, routes: times(MOST_ROUTES, () => ({})) };
  const answer = orAbsent(() => handle.call('SUBDEV_G_ROUTING', room));
  const routes = answer?.routes.slice(0, answer.num_routes).map((route) => ({
    sinkPad: route.sink_pad,
    sinkStream: route.sink_stream,
    sourcePad: route.source_pad,
    sourceStream: route.source_stream,
    active: (route.flags & ROUTE_ACTIVE) !== 0,
  }));
  return routes?.length ? routes : undefined;
}

function streamsThrough(pad: number, routes: readonly Route[] | undefined): number[] {
  if (!routes) return [0];
  const active = routes.filter((route) => route.active);
  const entering = active.filter(({ sinkPad }) => sinkPad === pad).map(({ sinkStream }) => sinkStream);
  const leaving = active.filter(({ sourcePad }) => sourcePad === pad).map(({ sourceStream }) => sourceStream);
  return [...new Set([...entering, ...leaving])].sort((a, b) => a - b);
}

function streamOf(handle: Handle, pad: number, stream: number): PadStream[] {
  const found = orAbsent(() => handle.call('SUBDEV_G_FMT', { which, pad, stream }))?.format;
  if (!found) return [];
  const { code, width, height, field, colorspace, xfer_func: xferFunc, ycbcr_enc: ycbcrEnc, quantization } = found;
  const format = { code: codeName(code), width, height, field, colorspace, xferFunc, ycbcrEnc, quantization };
  const time = orAbsent(() => handle.call('SUBDEV_G_FRAME_INTERVAL', { pad, stream }))?.interval;
  const selections = Object.entries(TARGETS).map(([name, target]) => {
    const r = orAbsent(() => handle.call('SUBDEV_G_SELECTION', { which, pad, stream, target }))?.r;
    return [name, r && { x: r.left, y: r.top, width: r.width, height: r.height }] as const;
  });
  const interval = time?.numerator ? ([time.numerator, time.denominator] as const) : undefined;
  return [withoutUndefined({ stream, format, interval, ...Object.fromEntries(selections) })];
}

export function withPadFormats(handle: Handle, entity: Entity): Entity {
  const routes = routesOf(handle);
  const pads = entity.pads.map((pad): Pad => {
    const numbers = streamsThrough(pad.index, routes);
    const asked = { which, pad: pad.index, stream: numbers.at(0) };
    const codes = orAbsent(() => handle.list('SUBDEV_ENUM_MBUS_CODE', asked))?.map(({ code }) => codeName(code));
    return { ...pad, streams: numbers.flatMap((stream) => streamOf(handle, pad.index, stream)), codes };
  });
  return withoutUndefined({ ...entity, pads, routes });
}

export function setPad(handle: Handle, step: Extract<Step, { kind: 'format' | 'selection' }>): void {
  const { stream } = step;
  const { pad } = step.end;
  if (step.kind === 'selection') {
    const { x: left, y: top, width, height } = step.rect;
    handle.call('SUBDEV_S_SELECTION', {
      which,
      pad,
      stream,
      target: TARGETS[step.target],
      r: { left, top, width, height },
    });
    return;
  }
  const {
    code,
    width,
    height,
    field,
    colorspace,
    xferFunc: xfer_func,
    ycbcrEnc: ycbcr_enc,
    quantization,
  } = step.format;
  const format = { code: codeNumber(code), width, height, field, colorspace, xfer_func, ycbcr_enc, quantization };
  handle.call('SUBDEV_S_FMT', { which, pad, stream, format });
  if (!step.interval) return;
  const [numerator, denominator] = step.interval;
  handle.optional('SUBDEV_S_FRAME_INTERVAL', { pad, stream, interval: { numerator, denominator } });
}

export function sizesOf(handle: Handle, pad: number, code: string): SizeRange[] {
  const sizes = orAbsent(() => handle.list('SUBDEV_ENUM_FRAME_SIZE', { which, pad, code: codeNumber(code) })) ?? [];
  return sizes.map((size) => ({
    minWidth: size.min_width,
    maxWidth: size.max_width,
    minHeight: size.min_height,
    maxHeight: size.max_height,
  }));
}
