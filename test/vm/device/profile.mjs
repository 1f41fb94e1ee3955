// Reads a camera's JSON profile, and works out what follows from it.
import { accessSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { integer, join } from './bytes.mjs';
import { descriptorOf } from './descriptors.mjs';
import { Faults } from './faults.mjs';
import { formats } from './formats.mjs';
import { standardControls } from './standard-controls.mjs';
import { HEADER_SIZE } from './stream.mjs';

const SHIPPED = fileURLToPath(new URL('../profiles', import.meta.url));
const DEFAULTS = {
  vendorId: '1209',
  productId: '0001',
  manufacturer: '',
  product: 'Test Camera',
  serial: '',
  release: '0100',
  uvc: '0100',
  speed: 'high',
  transfer: 'isochronous',
  alternates: [128, 512, 1024, 2048, 3072],
  bulkPayload: 32768,
  clock: 48_000_000,
  formats: [],
  controls: {},
  extensionUnits: [],
  faults: [],
};
const LARGEST_PACKET = { full: 1023, high: 3072, super: 16384 };

/** What each isochronous packet must hold to carry frames of `bytes` at an `interval` in units of 100 ns. */
export const bytesPerPacket = (bytes, interval, speed) =>
  Math.ceil((bytes * 1e7) / interval / (speed === 'full' ? 1000 : 8000)) + HEADER_SIZE;

/** `name` is a shipped profile or a path ending in .json, with any overrides behind it: "webcam,speed=full". */
export function loadProfile(name) {
  const [base, ...overrides] = name.split(',');
  const path = base.endsWith('.json') ? resolve(base) : resolve(SHIPPED, `${base}.json`);
  const given = JSON.parse(readFileSync(path, 'utf8'));
  const json = { ...DEFAULTS, ...given, ...Object.fromEntries(overrides.map(readOverride)) };
  for (const key of Object.keys(json)) expect({ 'a key': key }, 'a key', Object.keys(DEFAULTS));
  if (json.formats.length === 0) throw new Error(`${base} has no formats`);
  expect(json, 'speed', Object.keys(LARGEST_PACKET));
  expect(json, 'transfer', ['isochronous', 'bulk']);
  expect(json, 'uvc', ['0100', '0110', '0150']);

  const capped = json.alternates.map((bytes) => Math.min(bytes, LARGEST_PACKET[json.speed]));
  const alternates = json.transfer === 'bulk' ? [] : [...new Set(capped)].sort((a, b) => a - b);
  // As real cameras do on a slow link, offer only the modes that fit.
  const fits = (format, bytes, interval) =>
    json.transfer === 'bulk' || format.codec || bytesPerPacket(bytes, interval, json.speed) <= alternates.at(-1);
  const offered = json.formats
    .map((format) => readFormat(format, dirname(path), fits))
    .filter(({ frames }) => frames.length > 0);
  if (offered.length === 0) throw new Error(`no mode of ${base} fits its link`);

  const profile = {
    ...json,
    ...Object.fromEntries(['vendorId', 'productId', 'release', 'uvc'].map((key) => [key, parseInt(json[key], 16)])),
    bulkPayload: Number(json.bulkPayload),
    alternates,
    formats: offered,
    controls: [
      ...Object.entries(json.controls).map(readStandardControl),
      ...json.extensionUnits.flatMap(readExtensionControls),
    ],
  };
  // Find mistakes now, and not in the middle of the guest's enumeration.
  new Faults(profile.faults);
  for (const type of [1, 2]) descriptorOf(profile, type, 0);
  return profile;
}

/** KEY=VALUE, where a list's items are joined by +. */
function readOverride(word) {
  const [, key, value = ''] = /^([^=]*)=?(.*)$/.exec(word);
  return [key, Array.isArray(DEFAULTS[key]) ? value.split('+').filter(Boolean) : value];
}

function expect(json, key, choices) {
  if (!choices.includes(json[key]))
    throw new Error(`${key} is "${json[key]}", but must be one of: ${choices.join(' ')}`);
}

function readFormat(json, folder, fits) {
  if (!json.guid) expect(json, 'fourcc', Object.keys(formats));
  const format = { ...formats[json.fourcc], ...json };
  if (!format.bits || !json.frames) throw new Error('a format needs frames, and with a guid also bits');
  const frames = json.frames.map(({ size, fps, file }) => {
    if (!/^\d+x\d+$/.test(size) || !Array.isArray(fps))
      throw new Error('a frame needs a size like "640x480" and a list of fps');
    const [width, height] = size.split('x').map(Number);
    if (file) accessSync(resolve(folder, file));
    else if (width % 2 || height % 2) throw new Error(`the pattern has only even sizes, so ${size} needs a file`);
    const bytes = (width * height * format.bits) / 8;
    const intervals = fps.map((rate) => Math.floor(1e7 / rate)).filter((interval) => fits(format, bytes, interval));
    return { width, height, bytes, intervals: intervals.sort((a, b) => a - b), file: file && resolve(folder, file) };
  });
  return { ...format, frames: frames.filter(({ intervals }) => intervals.length > 0) };
}

function readStandardControl([name, json]) {
  expect({ control: name }, 'control', Object.keys(standardControls));
  return readControl({ name, ...standardControls[name], ...json });
}

function readExtensionControls({ id, controls }) {
  return controls.map((json) =>
    readControl({ name: `${id}.${json.selector}`, unit: id, bit: json.selector - 1, ...json }),
  );
}

/** Turns the limits into the bytes that are sent. A default in hex makes a block of bytes that has no limits. */
function readControl(control) {
  const { size, fields = 1, min = 0, max = 1, step = 1, default: initial = min } = control;
  if (typeof initial === 'string') {
    const block = Buffer.concat([Buffer.from(initial, 'hex')], size);
    const [zeros, ones] = [Buffer.alloc(size), Buffer.alloc(size, 0xff)];
    return { ...control, opaque: true, min: zeros, max: ones, step: zeros, default: block };
  }
  const encode = (value) => join(Array(fields).fill(integer(size, value)));
  return { ...control, min: encode(min), max: encode(max), step: encode(step), default: encode(initial) };
}
