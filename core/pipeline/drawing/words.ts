/** What a drawing says of an entity and its pads, in `media-ctl`'s words. */
import { typedName } from '../../formats/names';
import { rateText, sizeText } from '../../model/source';
import { COLORSPACES, Field, FIELDS, nameOf, QUANTIZATIONS, XFER_FUNCS, YCBCR_ENCODINGS } from '../../model/v4l2-names';
import type { Difference } from '../agreement';
import { rectText } from '../describe';
import { entityOf, type Entity, type Graph, type NodeFormat, type Pad, type PadFormat, type PadStream } from '../graph';
import type { Fault } from './emphasis';

export interface Word {
  readonly text: string;
  readonly tone?: Fault['tone'];
}

export interface Line {
  readonly words: readonly Word[];
  /** Smaller and paler. */
  readonly isDetail?: boolean;
}

const MOST_STREAMS = 8;
const MOST_ROUTES = 8;
const LONGEST_WORD = 48;

const shortened = (text: string): string => (text.length > LONGEST_WORD ? `${text.slice(0, LONGEST_WORD - 1)}…` : text);

const detail = (text: string): Line => ({ words: [{ text }], isDetail: true });

export const lineText = ({ words }: Line): string => words.map(({ text }) => text).join(' ');

export const titleOf = ({ name }: Entity): string => shortened(name);

export function subtitleOf(graph: Graph, entity: Entity): string {
  const { kind, node, servesSensor, problem, name } = entity;
  if (graph.missing?.includes(name)) return 'not in the text';
  const sensor = servesSensor === undefined ? undefined : entityOf(graph, servesSensor);
  const role = ['sensor', 'lens', 'flash'].includes(kind) && (sensor ? `${kind} of ${sensor.name}` : kind);
  return shortened([role, node, problem].filter(Boolean).join(' · '));
}

/** What is left at its default is left out. */
function colorLines({ colorspace, xferFunc, ycbcrEnc, quantization }: PadFormat): Line[] {
  const words = [
    colorspace && nameOf(COLORSPACES, colorspace),
    xferFunc && `xfer:${nameOf(XFER_FUNCS, xferFunc)}`,
    ycbcrEnc && nameOf(YCBCR_ENCODINGS, ycbcrEnc),
    quantization && nameOf(QUANTIZATIONS, quantization),
  ].filter(Boolean);
  return words.length > 0 ? [detail(words.join(' '))] : [];
}

/** `faults` are those of the pad's links. The worst that is about this difference colours its word. */
function toneOf(faults: readonly Fault[], difference: Difference, stream?: number): Word['tone'] {
  const about = faults.filter(({ disagreements }) =>
    disagreements.some((found) => (stream ?? found.stream) === found.stream && found.differences.includes(difference)),
  );
  return about.some(({ tone }) => tone === 'error') ? 'error' : about.at(0)?.tone;
}

function streamLines(padStream: PadStream, isNumbered: boolean, faults: readonly Fault[]): Line[] {
  const { stream, format, interval, crop, compose } = padStream;
  const words: Word[] = [
    ...(isNumbered ? [{ text: `${stream}:` }] : []),
    { text: shortened(format.code), tone: toneOf(faults, 'code', stream) },
    { text: sizeText(format), tone: toneOf(faults, 'size', stream) },
  ];
  const lines: Line[] = [{ words }, ...colorLines(format)];
  const { field = 0 } = format;
  const fieldTone = toneOf(faults, 'field', stream);
  if (fieldTone || field > Field.none)
    lines.push({ words: [{ text: `field:${nameOf(FIELDS, field)}`, tone: fieldTone }], isDetail: true });
  if (interval?.[0]) lines.push(detail(`${rateText(interval[1] / interval[0])} fps`));
  if (crop) lines.push(detail(`crop ${rectText(crop)}`));
  if (compose) lines.push(detail(`compose ${rectText(compose)}`));
  return lines;
}

function nodeLine(video: NodeFormat, faults: readonly Fault[]): Line {
  return {
    words: [
      { text: typedName(video.format), tone: toneOf(faults, 'code') },
      { text: sizeText(video), tone: toneOf(faults, 'size') },
    ],
  };
}

const rest = (count: number, most: number, what: string): Line[] =>
  count > most ? [detail(`and ${count - most} more ${what}`)] : [];

export function padLines({ video, pads }: Entity, { streams }: Pad, faults: readonly Fault[]): Line[] {
  if (video) return [nodeLine(video, faults)];
  if (streams.length === 0) return pads.some((pad) => pad.streams.length > 0) ? [detail('no format')] : [];
  const isNumbered = streams.some(({ stream }) => stream > 0);
  const lines = streams.slice(0, MOST_STREAMS).flatMap((each) => streamLines(each, isNumbered, faults));
  return [...lines, ...rest(streams.length, MOST_STREAMS, 'streams')];
}

/** Each end is a pad and a stream. */
export const routeTexts = ({ routes = [] }: Entity): string[] =>
  routes.map(
    ({ sinkPad, sinkStream, sourcePad, sourceStream, active }) =>
      `route ${sinkPad}/${sinkStream} → ${sourcePad}/${sourceStream}${active ? '' : ' (off)'}`,
  );

export function routeLines(entity: Entity): Line[] {
  const texts = routeTexts(entity);
  return [...texts.slice(0, MOST_ROUTES).map(detail), ...rest(texts.length, MOST_ROUTES, 'routes')];
}
