/** Faults of the kinds that people report, planted by a seed. Each trial says whether some findings name and mend it. */
import { clamp, joinBytes, times } from '../../core/common/numbers';
import { rawFormatOf } from '../../core/decode/raster';
import { layoutOf } from '../../core/formats/layout';
import { findFormat } from '../../core/formats/table';
import { amend } from '../../core/model/amend';
import { ALL_FORMATS, seeded, viewOf } from './diagnosis-sound';
import { drawn } from './scenes';

const SIZES = [[320, 240], [424, 240], [480, 272]]; // prettier-ignore
const PACKINGS = [
  ['Y10P', 'Y10B', 'Mono10p', 'Mono10Packed', 'Y10 '],
  ['Y12P', 'Mono12p', 'Mono12Packed', 'Y12 '],
  ['Y14P', 'Mono14p', 'Y14 '],
  ['pRAA', 'BayerRG10p', 'BayerRG10Packed', 'RG10'],
  ['pGCC', 'BayerGB12p', 'BayerGB12Packed', 'GB12'],
];

export const rotated = (data, bytes) => joinBytes([data.subarray(-bytes), data.subarray(0, -bytes)]);
const layoutFor = (reading) => layoutOf(rawFormatOf(reading), reading);

function shot(image, random, formats) {
  const [width, height] = random.pick(SIZES);
  const reading = { format: random.pick(formats), width, height };
  const view = viewOf(image, { width: width + 48, height: height + 24 }, random);
  const noise = random.pick([0.002, 0.008]);
  return { reading, colorAt: (x, y) => view(x, y).map((level) => 0.08 + 0.7 * level + noise * random.normal()) };
}

function wrapped(fault, image, random, bytesFor, padding = 0) {
  const made = shot(image, random, ALL_FORMATS);
  const stride = layoutFor(made.reading).planes[0].stride + padding;
  const reading = { ...made.reading, strides: [stride] };
  const bytes = bytesFor(stride, reading.height);
  const isFound = ([first]) => first?.message.replaceAll(',', '').includes(`starts ${bytes} byte`);
  return { fault, reading, frames: [rotated(drawn(reading, made.colorAt), bytes)], isFound, truth: bytes };
}

function repacked(image, random) {
  const family = random.pick(PACKINGS).filter(findFormat);
  const { reading: right, colorAt } = shot(image, random, family);
  const reading = { ...right, format: random.pick(family.filter((format) => format !== right.format)) };
  const bitsOf = (each) => JSON.stringify(rawFormatOf(each).planes[0].samples);
  const isFound = ([first]) => !!first?.mend && bitsOf(amend(reading, first.mend)) === bitsOf(right);
  return { fault: 'packing', reading, frames: [drawn(right, colorAt)], isFound, truth: right.format };
}

function withDataRows(image, random) {
  const { reading, colorAt } = shot(image, random, ['GREY', 'Y16 ', 'RG10', 'pRAA', 'GR16', 'YUYV', 'RGGB', 'RG12']);
  const data = drawn(reading, colorAt);
  const [{ stride }] = layoutFor(reading).planes;
  const rows = random.pick([1, 2, 3, 4]);
  const length = random.pick([64, 200, stride]);
  const start = random.pick([0, reading.height - rows]) * stride;
  for (let at = 0; at < rows * stride; at++) data[start + at] = at % stride < length ? 256 * random() : 0;
  const isFound = ([first]) => first?.code === 'embedded-data' && first.mend.height === reading.height - rows;
  return { fault: 'data rows', reading, frames: [data], isFound, truth: [rows, length, start] };
}

function withOpticalBlack(image, random) {
  const { reading, colorAt } = shot(image, random, ['GREY', 'Y12 ', 'RG10', 'pRAA', 'GR16', 'RGGB']);
  const count = random.pick([4, 9, 16, 20]);
  const { width, height } = reading;
  const edge = random.pick([0, 1, 2, 3]);
  const isCovered = (x, y) => [y, height - 1 - y, x, width - 1 - x][edge] < count;
  const covered = () => times(3, () => 0.05 + 0.002 * random.normal());
  const data = drawn(reading, (x, y) => (isCovered(x, y) ? covered() : colorAt(x, y)));
  const leftOut = ({ mend }) => (edge < 2 ? height - mend.height : width - mend.width);
  const isFound = ([first]) => first?.code === 'optical-black' && leftOut(first) >= count && leftOut(first) < count + 4;
  return { fault: 'optical black', reading, frames: [data], isFound, truth: [count, edge] };
}

/** Frames of a scene that may pan or tilt, under a light that is given for each row and frame. */
export function film(image, random, lightAt, count = 10) {
  const { reading, colorAt } = shot(image, random, ['GREY', 'YUYV', 'NV12', 'RGB3', 'RG10', 'pRAA', 'Y16 ']);
  const [across, down] = random.pick([[0, 0], [4, 0], [2, 2]]); // prettier-ignore
  const frames = times(count, (frame) =>
    drawn(reading, (x, y) =>
      colorAt(x + across * frame, y + down * frame).map((level) => clamp(level * lightAt(y, frame), 0, 1)),
    ),
  );
  return { reading, frames, truth: [across, down] };
}

function banded(fault, image, random, step, periods) {
  const period = random.pick(periods);
  const depth = random.pick([0.1, 0.25]);
  const lightAt = (y, frame) => 1 + depth * Math.sin(2 * Math.PI * (y / period + step * frame));
  const rowsApart = ({ message }) => Number(/(\d+) rows apart/.exec(message)?.[1]);
  const isFound = (findings) => findings.some((found) => Math.abs(rowsApart(found) / period - 1) < 0.08);
  const made = film(image, random, lightAt, step ? 10 : 1);
  return { fault, ...made, isFound, truth: [made.truth, period, depth, step] };
}

function alternating(image, random) {
  const gains = random.pick([[1, 0.5], [1, 0.9], [1, 0.6, 0.3], [1, 0.1]]); // prettier-ignore
  const made = film(image, random, (_, frame) => gains[frame % gains.length]);
  const isFound = (findings) => findings.some(({ code }) => code === 'alternating-brightness');
  return { fault: 'alternating brightness', ...made, isFound, truth: [made.truth, gains] };
}

export function* plantedFaults(image, seed) {
  const random = seeded(seed);
  const within = (count) => 1 + Math.floor(random() * (count - 1));
  yield wrapped('wrap sideways', image, random, within);
  yield wrapped('wrap sideways, padded rows', image, random, within, 32);
  yield wrapped('wrap downwards', image, random, (stride, height) => stride * within(height));
  yield wrapped('wrap both ways', image, random, (stride, height) => stride * within(height) + within(stride));
  yield repacked(image, random);
  yield withDataRows(image, random);
  yield withOpticalBlack(image, random);
  yield banded('moving bands', image, random, random.pick([1 / 3, 0.2, 0.5, -0.1]), [14, 40, 80, 120]);
  yield banded('standing bands', image, random, 0, [14, 40, 60]);
  yield alternating(image, random);
}
