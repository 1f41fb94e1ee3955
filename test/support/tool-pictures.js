/** Runs the commands that the window copies for ffmpeg and GStreamer, and measures their pictures against ours. */
import { decode } from 'fast-png';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { floatBytes } from '../../core/decode/sample-types';
import { bitsOf } from '../../core/formats/byte-map';
import { largestDifference, noise } from './pixels';
import { decoded, rasterFrom, scratchFolder } from './samples';

const RANDOM = new Uint16Array(noise(2 ** 14).buffer);

/** Noise over the whole range. Chroma keeps to the middle half, as in real colours. */
function sampleAt({ name }, index) {
  const share = RANDOM[index % RANDOM.length] / 65536;
  return 'UV'.includes(name) ? 0.25 + share / 2 : share;
}

function storedAs(format, { bits }, share) {
  if (format.sampleType !== 'float') return Math.floor(share * 2 ** bits);
  return Buffer.from(floatBytes(share, bits)).readUIntLE(0, bits / 8);
}

/** A file of one frame. */
export function noiseFile(reading) {
  const { format, layout } = rasterFrom(new Uint8Array(), reading, []);
  const skip = reading.skip ?? 0;
  const file = new Uint8Array(skip + (reading.frameBytes ?? layout.bytes));
  let index = 0;
  for (const component of format.components) {
    for (let y = 0; y < reading.height; y += component.down) {
      for (let x = 0; x < reading.width; x += component.across) {
        const stored = storedAs(format, component, sampleAt(component, index++));
        for (const { offset, bit, bits, to } of bitsOf(layout, component, x, y))
          file[skip + offset] |= (Math.floor(stored / 2 ** to) % 2 ** bits) << bit;
      }
    }
  }
  return file;
}

/** In steps of 8 bits. Infinity where there is no picture, or one of another size. */
export function errorOf(path, file, reading) {
  if (!existsSync(path) || readFileSync(path).length === 0) return Infinity;
  const { width, height, channels, depth, data } = decode(readFileSync(path));
  const ours = decoded(file.subarray(reading.skip), reading);
  if (width !== ours.width || height !== ours.height) return Infinity;
  // Each demosaics the outermost cells in its own way.
  const margin = rasterFrom(file, reading).bayerOrder ? 2 : 0;
  const isInside = (place, size) => place >= margin && place < size - margin;
  const theirs = ours.data.map((own, at) => {
    const [pixel, channel] = [at >> 2, at & 3];
    if (!isInside(pixel % width, width) || !isInside(Math.floor(pixel / width), height)) return own;
    return channel < channels ? data[pixel * channels + channel] / (depth === 16 ? 257 : 1) : 255;
  });
  return largestDifference(theirs, ours.data);
}

const renamed = (words, index) => words.slice(1).map((word) => word.replace('frame.png', `${index}.png`));

/** The arguments that do many commands' work in one run. The tools take far longer to start than to convert. */
const JOINED = {
  ffmpeg(commands) {
    const inputEnd = (words) => words.indexOf('-i') + 2;
    const lists = commands.map(({ words }, index) => renamed(words, index));
    const inputs = lists.flatMap((words) => ['-threads', '1', ...words.slice(0, inputEnd(words))]);
    const outputs = lists.flatMap((words, index) => ['-map', index, '-threads', '1', ...words.slice(inputEnd(words))]);
    return ['-v', 'error', '-filter_threads', '1', ...inputs, ...outputs];
  },
  'gst-launch-1.0': (commands) => ['-q', ...commands.flatMap(({ words }, index) => renamed(words, index))],
};

/** Each reading's largest error, from one run of the tool. */
export function errorsOf(makeCommand, readings) {
  const cwd = scratchFolder();
  const files = readings.map(noiseFile);
  for (const [index, file] of files.entries()) writeFileSync(join(cwd, `${index}.raw`), file);
  const commands = readings.map((reading, index) => makeCommand(`${index}.raw`, reading));
  const [program] = commands[0].words;
  const options = { cwd, encoding: 'utf8', timeout: 80_000, killSignal: 'SIGKILL' };
  const { status, stderr, error } = spawnSync(program, JOINED[program](commands), options);
  if (status !== 0) throw new Error(`${program} failed: ${error ?? stderr}`);
  return readings.map((reading, index) => errorOf(join(cwd, `${index}.png`), files[index], reading));
}
