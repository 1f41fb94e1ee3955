/** The built command, and the other programs that judge it. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { CLI } from '../../build/paths.js';
import { parsePpm } from './pixels.js';

export { CLI };

/** Words in a string are split at spaces; those in an array are kept whole. */
const wordsOf = (args) => args.flatMap((arg) => (Array.isArray(arg) ? arg : String(arg).split(' ')));

/** Runs `planescope` in a folder. */
export function commandLine(cwd, env = {}) {
  const options = { cwd, env: { ...process.env, XDG_CONFIG_HOME: join(cwd, '.config'), ...env }, maxBuffer: 2 ** 30 };
  const pipe = (input, ...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...wordsOf(args)], {
      ...options,
      input,
      timeout: 80_000,
    });
    return { status, stdout, stderr: String(stderr) };
  };
  const run = (...args) => pipe('', ...args);
  const ok = (...args) => {
    const { status, stdout, stderr } = run(...args);
    if (status !== 0) throw new Error(`planescope ${args.join(' ')} gave ${status}: ${stderr}`);
    return stdout;
  };
  const start = (...args) => {
    const child = spawn(process.execPath, [CLI, ...wordsOf(args)], options);
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    return { child, said: () => stderr, ended: once(child, 'close').then(([status]) => ({ status, stderr })) };
  };
  const json = (...args) => JSON.parse(run(...args, '--json').stdout);
  return {
    run,
    pipe,
    ok,
    start,
    json,
    picture: (...args) => parsePpm(ok('convert', ...args, '-o - --as ppm')),
    raw: (...args) => ok('convert', ...args, '-o - --as raw --frames all'),
  };
}

/** Writes files into a folder, and gives each name as one word of a command. */
export const fileWriter = (folder) => (name, data) => {
  writeFileSync(join(folder, name), data);
  return [name];
};

export const flagsFor = ({ fourcc, width, height }) => ['--format', fourcc, '--size', `${width}x${height}`];

export const ffmpeg = (args, input) =>
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...wordsOf([args].flat())], { input, maxBuffer: 2 ** 30 });

/** Frames of ffmpeg's moving test picture, in whatever the further arguments ask for. */
export const testVideo = (size, frames, args) =>
  ffmpeg(`-f lavfi -i testsrc2=size=${size}:rate=25 -frames:v ${frames} ${args}`);

/** A JPEG from libjpeg-turbo. */
export const cjpeg = (size, args) =>
  execFileSync('cjpeg', args.split(' '), {
    input: ffmpeg(`-f lavfi -i testsrc2=size=320x240 -s ${size} -frames:v 1 -c:v ppm -f image2pipe -`),
  });

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
