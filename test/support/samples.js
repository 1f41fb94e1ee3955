/** The sample frames, and small tools for looking at decoded ones. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILTIN_CODECS, codecNameOf } from '../../core/codecs/registry';
import { decodedPicture, rawPicture } from '../../core/decode/picture';
import { rasterOf } from '../../core/decode/raster';
import { render } from '../../core/decode/render';
import { bareFrame } from '../../core/model/frame';

const folder = () => process.env.PLANESCOPE_TEST_FOLDER;

export const scratchFolder = () => mkdtempSync(join(folder(), 'case-'));

function archive(name) {
  return JSON.parse(readFileSync(join(folder(), name, 'index.json'), 'utf8')).map((entry) => {
    const path = join(folder(), name, entry.file);
    const reading = {
      format: entry.fourcc,
      width: entry.width,
      height: entry.height,
      strides: entry.planes.map((plane) => plane.bytesperline),
      field: entry.field,
      colorspace: entry.colorspace,
      xferFunc: entry.xfer_func,
      ycbcrEnc: entry.ycbcr_enc,
      quantization: entry.quantization,
    };
    const sizes = entry.planes.map((plane) => plane.file_bytes);
    const frame = () =>
      bareFrame(
        readFileSync(path).subarray(
          0,
          sizes.reduce((a, b) => a + b),
        ),
        0,
        sizes,
      );
    return { ...entry, path, reading, frame, expected: entry.expected && join(folder(), name, entry.expected) };
  });
}

/** Frames captured from the vivid driver. */
export const corpus = () => archive('corpus');
export const vendorSamples = () => archive('vendor');
/** Frames that GStreamer, ffmpeg, vicodec and others wrote or read. */
export const peerSamples = () => archive('peers');
/** One picture in each format that GStreamer writes, by its name there. */
export const gstreamerFrames = () =>
  readdirSync(join(folder(), 'gstreamer')).map((name) => ({ name, path: join(folder(), 'gstreamer', name) }));

const SHARED = join(import.meta.dirname, '../../../shared/samples');

/** Other people's frames are not part of the project. Without them a test skips, except in CI. */
export function sampleIndex(set, context) {
  const reason = `the sample frames are not in ../shared/samples/${set}`;
  const isThere = existsSync(join(SHARED, set));
  if (!isThere && process.env.CI === 'true') throw new Error(reason);
  if (!isThere) context.skip(reason);
  return JSON.parse(readFileSync(join(SHARED, set, 'index.json'), 'utf8'));
}

export const sampleNames = (set, context) => sampleIndex(set, context).map(({ file }) => file.replace(/\.xz$/, ''));

export function realSample(name, context, set = 'real') {
  const entry = sampleIndex(set, context).find(({ file }) => file === `${name}.xz`);
  const data = execFileSync('xz', ['-dc', join(SHARED, set, entry.file)], { maxBuffer: 2 ** 28 });
  const format = entry.fourcc.padEnd(4);
  return { data, reading: { format, width: entry.width, height: entry.height, strides: entry.bytesperline } };
}

export const rasterFrom = (data, reading, planeSizes = [data.length]) => rasterOf({ data, reading, planeSizes });

export function rgbaOf(raster, options) {
  const { width, height, data } = render(raster, options);
  return { width, height, data: data.slice() };
}

export const decoded = (data, reading, planeSizes) => rgbaOf(rasterFrom(data, reading, planeSizes));

/** A frame's samples, through its built-in codec if it has one. */
export function pictureOf(frame, reading, decode = BUILTIN_CODECS[codecNameOf(reading)]?.create()) {
  if (!decode) return { picture: rawPicture(frame, reading), findings: [] };
  const result = decode(frame, reading);
  return {
    picture: decodedPicture({ ...result, data: result.data.slice() }, reading),
    findings: result.findings ?? [],
  };
}
