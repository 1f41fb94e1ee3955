/** For scripts that try Planescope on uvcvideo, inside the virtual machine. */
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { findingOf } from '../../core/model/failure';
import { checkCamera } from '../../main/checking/check-camera';
import { openSource } from '../../main/sources/open';
import { cam, cli } from './guest';
import { parseStreams } from './stalls';

export const never = new AbortController().signal;

/** Slow and small, so that a busy machine keeps up. */
export const YUYV = { format: 'YUYV', width: 160, height: 120, fps: 15 };
export const MJPG = { format: 'MJPG', width: 320, height: 240, fps: 15 };
export const H264 = { format: 'H264', width: 320, height: 240, fps: 15 };

export const flagsFor = ({ format, width, height, fps }) => `--format ${format} --size ${width}x${height} --fps ${fps}`;

/** Plugs in a fresh camera under these module parameters. */
export function plug({ profile = 'webcam', nodrop = 0, quirks = -1, fault = '' } = {}) {
  writeFileSync('/sys/module/uvcvideo/parameters/nodrop', String(nodrop));
  writeFileSync('/sys/module/uvcvideo/parameters/quirks', String(quirks >>> 0));
  cam(`plug ${profile}`);
  if (fault) cam(`fault ${fault}`);
}

/** Runs a remedy's command as it is written, and plugs the camera in again with its fault. */
export function obey({ command }, fault) {
  execSync(command.replace('sudo ', ''));
  cam('plug');
  cam(`fault ${fault}`);
}

export async function withCamera(mode, work, path = '/dev/video0') {
  const { source } = await openSource({ paths: [path], changes: {}, mode });
  try {
    return await work(source);
  } finally {
    source.close();
  }
}

export const setControls = (values) =>
  withCamera({}, (camera) => camera.useControls((board) => board.assign(Object.entries(values))));

/** What the camera itself planned and did, in each stream since it was plugged in. */
export const streams = () => parseStreams(cam('streams'));

/** The frames that the driver has seen begin, delivered or not. */
export const framesBegun = (camera) => camera.evidence().counters.frames;

function noteStamps(camera, stamps) {
  const frames = camera.frames.bind(camera);
  camera.frames = async function* (...args) {
    for await (const delivery of frames(...args)) {
      stamps.push(delivery.frame.timestamp / 1000);
      yield delivery;
    }
  };
}

/**
 * What `check` finds, without the 2 seconds that a start of the command line takes here, and the milliseconds between
 * the driver's timestamps. Where a silence is expected, `hasSeenEnough` says when to stop waiting.
 */
export async function timedCheck(mode, { frames = 12, path, hasSeenEnough } = {}) {
  const stamps = [];
  async function work(camera) {
    camera.patienceSeconds = 60;
    noteStamps(camera, stamps);
    const watch = setInterval(() => {
      if (hasSeenEnough?.(camera, stamps.length)) camera.patienceSeconds = 1;
    }, 200);
    const job = { range: { first: 0, last: frames - 1 }, changes: {}, stop: never };
    return checkCamera(camera, job).finally(() => clearInterval(watch));
  }
  const { findings = [], failure } = await withCamera(mode, work, path).catch((error) => ({ failure: error }));
  if (failure && !failure.problem) throw failure;
  return {
    findings: failure ? [findingOf(failure.problem), ...findings] : findings,
    intervals: stamps.slice(1).map((stamp, index) => stamp - stamps[index]),
    fps: mode.fps,
  };
}

export const check = async (mode, options) => (await timedCheck(mode, options)).findings;

/** Starts the command line. `said` resolves once its standard error matches. */
export function started(args, options) {
  const child = spawn(process.execPath, [cli, ...args.split(' ')], options);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([status]) => ({ ...output, status }));
  const said = async (pattern) => {
    while (!pattern.test(output.stderr) && child.exitCode === null)
      await Promise.race([once(child.stderr, 'data'), ended]);
  };
  return { child, ended, said };
}
