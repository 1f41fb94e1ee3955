/** Steps as `media-ctl` and `v4l2-ctl` commands. Names come from devices and pasted text, so only plain ones are written. */
import { typedName } from '../formats/names';
import { COLORSPACES, FIELDS, nameOf, QUANTIZATIONS, XFER_FUNCS, YCBCR_ENCODINGS } from '../model/v4l2-names';
import { entityOf, type Entity, type Graph, type LinkEnd, type PadFormat, type Route, type Step } from './graph';

type PadStep = Exclude<Step, { kind: 'video' }>;

const PLAIN_NAME = /^[\w .:@/+()-]+$/;
const PLAIN_WORD = /^\w[\w.:/+@-]*$|^\/dev\/[\w./-]+$/;

/** `media-ctl` takes an entity's number in place of its name. */
const entityWord = (id: number, name: string): string => (PLAIN_NAME.test(name) ? `"${name}"` : String(id));

const padWord = ({ entity, name, pad }: LinkEnd, stream = 0): string =>
  `${entityWord(entity, name)}:${pad}${stream > 0 ? `/${stream}` : ''}`;

function formatWords(format: PadFormat, interval?: readonly number[]): string {
  const { code, width, height, field, colorspace, xferFunc, ycbcrEnc, quantization } = format;
  const words = [
    `fmt:${code.replace(/\W/g, '')}/${width}x${height}${interval ? `@${interval.join('/')}` : ''}`,
    field && `field:${nameOf(FIELDS, field).replace('_', '-')}`,
    colorspace && `colorspace:${nameOf(COLORSPACES, colorspace)}`,
    xferFunc && `xfer:${nameOf(XFER_FUNCS, xferFunc)}`,
    ycbcrEnc && `ycbcr:${nameOf(YCBCR_ENCODINGS, ycbcrEnc)}`,
    quantization && `quantization:${nameOf(QUANTIZATIONS, quantization)}`,
  ];
  return words.filter(Boolean).join(' ');
}

/** The option and its value, unquoted. Setting a source pad's format also sets the sink pads that it is linked to. */
export function mediaCtlArguments(step: PadStep): [option: string, value: string] {
  if (step.kind === 'link') return ['-l', `${padWord(step.source)}->${padWord(step.sink)}[${Number(step.enabled)}]`];
  const pad = padWord(step.end, step.stream);
  if (step.kind === 'format') return ['-V', `${pad}[${formatWords(step.format, step.interval)}]`];
  const { x, y, width, height } = step.rect;
  return ['-V', `${pad}[${step.target}:(${x},${y})/${width}x${height}]`];
}

/** Saved text seldom says which /dev/media node it was, but `-d` takes the bus as well. */
function mediaCtl({ path, bus }: Graph): string {
  const device = [path, bus].find((word) => word !== undefined && PLAIN_WORD.test(word));
  return device ? `media-ctl -d ${device}` : 'media-ctl';
}

function videoCommand(graph: Graph, { entity, format }: Extract<Step, { kind: 'video' }>): string {
  const { node = '', name = '' } = entityOf(graph, entity) ?? {};
  const lookup = PLAIN_NAME.test(name) ? `"$(${mediaCtl(graph)} -e '${name}')"` : '/dev/videoN';
  const fourcc = typedName(format.format).length < 4 ? format.format : typedName(format.format);
  const pixels = /^[\w -]+$/.test(fourcc) ? `,pixelformat=${fourcc.includes(' ') ? `'${fourcc}'` : fourcc}` : '';
  const size = `width=${format.width},height=${format.height}`;
  return `v4l2-ctl -d ${PLAIN_WORD.test(node) ? node : lookup} --set-fmt-video=${size}${pixels}`;
}

export function commandOf(graph: Graph, step: Step): string {
  if (step.kind === 'video') return videoCommand(graph, step);
  const [option, value] = mediaCtlArguments(step);
  return `${mediaCtl(graph)} ${option} '${value}'`;
}

/** On one line, for a finding. */
export function commandLineOf(graph: Graph, steps: readonly Step[]): string {
  const formats = steps.flatMap((step) =>
    step.kind === 'format' || step.kind === 'selection' ? mediaCtlArguments(step)[1] : [],
  );
  const ofKind = (kind: Step['kind']): string[] =>
    steps.filter((step) => step.kind === kind).map((step) => commandOf(graph, step));
  const pads = formats.length > 0 ? [`${mediaCtl(graph)} -V '${formats.join(',')}'`] : [];
  return [...ofKind('link'), ...pads, ...ofKind('video')].join(' && ');
}

export const scriptOf = (graph: Graph, steps: readonly Step[]): string =>
  ['#!/bin/sh', 'set -e', ...steps.map((step) => commandOf(graph, step)), ''].join('\n');

/** `-R` replaces an entity's whole table, and the driver then resets its pads' formats. */
export function routingCommand(graph: Graph, { id, name }: Entity, routes: readonly Route[]): string {
  const words = routes.map(
    ({ sinkPad, sinkStream, sourcePad, sourceStream, active }) =>
      `${sinkPad}/${sinkStream}->${sourcePad}/${sourceStream}[${Number(active)}]`,
  );
  return `${mediaCtl(graph)} -R '${entityWord(id, name)}[${words.join(',')}]'`;
}
