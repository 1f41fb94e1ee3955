/** Expected values: what the same build gives on this machine, where the other tests have checked it. */
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { beforeAll, expect, test } from 'vitest';
import { nodeBundle } from '../../build/bundles.js';
import { ROOT } from '../../build/paths.js';
import { md5 } from '../support/containers';
import { testVideo } from '../support/programs';
import { scratchFolder } from '../support/samples';
import { KOFFI_ADDON, NODE } from './machine';

/** An install with koffi's addon for both architectures. */
const app = scratchFolder();
const files = scratchFolder();

function run(node, script, args, input) {
  const cwd = node === NODE ? join(files, 'arm64') : join(files, 'own');
  mkdirSync(cwd, { recursive: true });
  const env = { ...process.env, XDG_CONFIG_HOME: cwd, QEMU_LD_PREFIX: undefined };
  const { status, stdout, stderr } = spawnSync(node, [join(app, script), ...args], {
    cwd,
    env,
    input,
    maxBuffer: 2 ** 28,
  });
  return { status, stdout: stdout.toString('latin1'), stderr: String(stderr) };
}

const planescope = (node, line, input) => run(node, 'dist/main/cli.js', line.split(' '), input);

beforeAll(async () => {
  const modules = ['koffi', '@koromix', '@foxglove/wasm-zstd'].map((name) => `node_modules/${name}`);
  for (const name of ['dist/main', 'build', 'package.json', ...modules])
    cpSync(join(ROOT, name), join(app, name), { recursive: true });
  cpSync(KOFFI_ADDON, join(app, 'node_modules/@koromix/koffi-linux-arm64'), { recursive: true });
  await build(nodeBundle(join(app, 'inside'), { inside: join(import.meta.dirname, 'inside.js') }));

  const frames = testVideo('320x240', 4, '-pix_fmt nv12 -f rawvideo -');
  writeFileSync(join(files, 'a_320x240.nv12'), frames);
  writeFileSync(join(files, 'dump'), frames);
  for (const program of ['xz', 'zstd']) execFileSync(program, ['-qk', join(files, 'a_320x240.nv12')]);
  writeFileSync(join(files, 'a.mjpeg'), testVideo('320x240', 4, '-c:v mjpeg -f mjpeg -'));
  writeFileSync(join(files, 'a.h264'), testVideo('320x240', 4, '-c:v libx264 -pix_fmt yuv420p -f h264 -'));
  cpSync(join(ROOT, 'test/fixtures/recording-v1-zstd.mcap'), join(files, 'released.mcap'));
  cpSync(join(ROOT, 'test/vm/captures/bulk-mjpeg.pcap.xz'), join(files, 'bus.pcap.xz'));
});

test('koffi makes the system calls, and every sample frame decodes to the same pixels', () => {
  const [own, emulated] = [process.execPath, NODE].map((node) => {
    const { stdout, stderr } = run(node, 'inside/inside.js', [join(app, 'dist/main/library.js')]);
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  });
  expect(emulated.architecture).toBe('arm64');
  expect(emulated.calls).toEqual({
    read: [1, 1, 1],
    mapped: [2, 2, 2],
    overlaid: [2, 7],
    polled: 1,
    ioctl: expect.stringMatching(/^(ENOTTY|ENOSYS)$/),
    ioctlLater: expect.stringMatching(/^(ENOTTY|ENOSYS)$/),
    open: 'ENOENT',
    map: 'EINVAL',
  });
  expect(emulated.pictures).toEqual(own.pictures);
  expect(Object.values(emulated.pictures).filter((hash) => hash.startsWith('failed'))).toEqual([]);
  expect(Object.keys(emulated.pictures).length).toBeGreaterThan(600);
});

test.for([
  'convert ../a_320x240.nv12.xz --frame 2 --as png -o -',
  'convert ../a_320x240.nv12.zst --frames all --as y4m -o -',
  'convert ../a.mjpeg --frames all --as rgba -o -',
  'convert ../a.h264 --frames all --as rgba -o -',
  'convert ../released.mcap --frames all --as raw -o -',
  'check ../dump --format NV12 --size 318x240 --json',
  'check ../bus.pcap.xz --json',
  'guess ../dump --json',
  'compare ../a.mjpeg ../a_320x240.nv12 --json',
  'measure bars ../a_320x240.nv12 --json',
  'controls virtual --json',
])('planescope %s prints the same', (line) => {
  const [own, emulated] = [process.execPath, NODE].map((node) => planescope(node, line));
  expect(own.stdout.length).toBeGreaterThan(100);
  expect({ ...emulated, stdout: md5(emulated.stdout) }).toEqual({ ...own, stdout: md5(own.stdout) });
});

test('a recording that is made on arm64 holds its frames, and opens here', () => {
  const frames = testVideo('320x240', 4, '-pix_fmt nv12 -f rawvideo -');
  expect(planescope(NODE, 'record - --format NV12 --size 320x240 --compress -o pipe.mcap', frames).status).toBe(0);
  const { stdout } = planescope(process.execPath, 'convert ../arm64/pipe.mcap --frames all --as raw -o -');
  expect(stdout).toBe(frames.toString('latin1'));
  expect(planescope(NODE, 'record virtual --size 320x180 --frames 3 -o virtual.mcap').status).toBe(0);
  expect(JSON.parse(planescope(process.execPath, 'info ../arm64/virtual.mcap --json').stdout).frames).toBe(3);
});

test('the doctor finds the libraries, and nothing in the way of capture', () => {
  const { runtime, decoders } = JSON.parse(planescope(NODE, 'doctor --system --json').stdout).system;
  expect(runtime.architecture).toBe('arm64');
  expect(runtime.captureProblem).toBeUndefined();
  expect(decoders).toMatchObject({ libv4lconvert: true, liblzma: true, libzstd: true });
});
