/** The doctor with no camera. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { systemReport } from '../../../core/diagnosis/system/report';
import { systemPage } from '../../../core/export/doctor-page';
import { wholeMessage } from '../../../core/model/finding';
import { displays, displaySwitches } from '../../../main/window/displays';
import { permissionsOf } from '../../../main/checking/doctor/system/permissions';
import { ffmpegFacts } from '../../../main/checking/doctor/system/programs';
import { withEachFfmpeg } from '../../support/each-ffmpeg';
import { commandLine } from '../../support/programs';
import { scratchFolder } from '../../support/samples';
import { failing } from '../../support/scripted-device';

const SOUND = {
  runtime: { platform: 'linux', kernel: '6.8.0', distribution: 'Ubuntu 24.04 LTS', isContainer: false },
  window: { electron: { executable: '/e', version: '45.8.2', origin: 'official' }, flaws: [] },
  displays: [{ kind: 'Wayland', name: 'wayland-0', hasSocket: true }],
  decoders: {
    ffmpeg: { version: '6.1.1', codecs: [], missingCodecs: [] },
    libv4lconvert: true,
    liblzma: true,
    libzstd: true,
  },
  permissions: {
    videoGroup: 'member',
    nodes: [{ path: '/dev/video0', kind: 'capture' }],
    sharedMemoryBytes: 2 ** 33,
    kernelLog: 'allowed',
    usbmon: 'forbidden',
  },
  ssh: 'OpenSSH_9.6p1',
};

function reportWith(changes) {
  const merged = Object.entries(changes).map(([part, own]) => [
    part,
    own?.constructor === Object ? { ...SOUND[part], ...own } : own,
  ]);
  return systemReport({ ...SOUND, ...Object.fromEntries(merged) });
}

function stubEnv(values) {
  for (const [name, value] of Object.entries(values)) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
}

const program = (folder, name, script) => writeFileSync(join(folder, name), `#!/bin/sh\n${script}`, { mode: 0o755 });
const ffmpegOf = (facts) => ({ decoders: { ffmpeg: { ...SOUND.decoders.ffmpeg, ...facts } } });
const FAILED = { reason: 'Response code 403', note: "/home/o'neil/note" };

test.for([{}, ffmpegOf({ version: 'N-118000-g1234' }), ffmpegOf({ version: '4.4.2' }), ffmpegOf({ version: '10.0' })])(
  'a sound system has no finding: %#',
  (changes) => expect(reportWith(changes).findings).toEqual([]),
);

test.for([
  [
    'no-camera',
    { permissions: { nodes: [{ path: '/dev/video10', kind: 'm2m' }] } },
    /none of \/dev\/video10 \(m2m\).*plug one in/,
  ],
  ['no-camera', { permissions: { nodes: [] }, runtime: { kernel: '5.15-microsoft-standard-WSL2' } }, /usbipd attach/],
  ['no-ffmpeg', { decoders: { ffmpeg: undefined } }, /apt-get install ffmpeg/],
  ['unfit-ffmpeg', ffmpegOf({ version: '4.2.7-0ubuntu0.1' }), /older than 4.4/],
  [
    'not-installed',
    { decoders: { libv4lconvert: false }, runtime: { distribution: 'Fedora Linux 43' } },
    /libv4l on Fedora/,
  ],
  ['not-installed', { ssh: undefined }, /apt-get install openssh-client/],
  ['no-electron', { window: { electron: undefined } }, /downloads the official one/],
  [
    'no-electron',
    { window: { electron: undefined, failedDownload: FAILED } },
    /code 403.*rm '\/home\/o'\\''neil\/note'/,
  ],
  ['stand-in', { window: { electron: { origin: 'stand-in' }, failedDownload: FAILED } }, /third-party.*code 403/],
  ['no-sandbox', { window: { sandboxHelper: '/e/chrome-sandbox' } }, /chmod 4755 \/e\/chrome-sandbox/],
  ['no-display', { displays: [{ kind: 'X11', name: ':7', hasSocket: false }] }, /listens at :7/],
  [
    'small-shm',
    { permissions: { sharedMemoryBytes: 64e6 }, runtime: { isContainer: true } },
    /64.* MB free.*--shm-size/,
  ],
  ['no-kernel-log', { permissions: { kernelLog: 'forbidden' } }, /dmesg_restrict=0/],
  ['no-usbmon', { permissions: { usbmon: 'absent' } }, /modprobe usbmon/],
])('%s is found alone, with its remedy: %#', ([code, changes, words]) => {
  const { findings } = reportWith(changes);
  expect(findings.map((found) => found.code)).toEqual([code]);
  expect(wholeMessage(findings[0])).toMatch(words);
});

test('nodes that cannot be opened are one error, which knows whether the group has been joined', () => {
  const kernel = { nodes: () => [{ path: '/dev/video70' }, { path: '/dev/video71' }], open: failing('EACCES', 'open') };
  const nodes = permissionsOf(kernel).nodes.slice(0, 2);
  const findingsAs = (videoGroup) => reportWith({ permissions: { nodes, videoGroup } }).findings.map(wholeMessage);
  expect(findingsAs('not-member')).toEqual([expect.stringMatching(/permission.*video70.*video71.*usermod -aG video/)]);
  expect(findingsAs('next-login')).toEqual([expect.stringMatching(/Try: log in again/)]);
});

withEachFfmpeg(() => {
  test('the version and every codec are found', () => {
    expect(ffmpegFacts()).toMatchObject({ version: expect.stringMatching(/^\d+\.\d/), missingCodecs: [] });
  });
});

test('an ffmpeg that is stripped, broken or absent is told apart, and its words stay text in the page', () => {
  const folder = scratchFolder();
  stubEnv({ PATH: folder });
  expect(ffmpegFacts()).toBeUndefined();
  program(
    folder,
    'ffmpeg',
    'echo " V....D av1  Alliance"; echo " V....D libopenh264  OpenH264"; echo ffmpeg version 7.1 >&2',
  );
  expect(ffmpegFacts()).toMatchObject({ version: '7.1', codecs: ['H.264'] });
  program(folder, 'ffmpeg', 'echo "<b>libavdevice.so.61: cannot open" >&2; exit 127');
  expect(systemPage(reportWith(ffmpegOf(ffmpegFacts())), '')).toContain('does not run (&#60;b&#62;libavdevice.so.61');
});

test('a display is believed if its socket is there, or if it is on the network', () => {
  const folder = scratchFolder();
  stubEnv({ XDG_RUNTIME_DIR: folder, WAYLAND_DISPLAY: 'wayland-1', DISPLAY: ':64999' });
  expect(displays().map(({ hasSocket }) => hasSocket)).toEqual([false, false]);
  writeFileSync(join(folder, 'wayland-1'), '');
  stubEnv({ DISPLAY: 'localhost:10.0' });
  expect(displays().map(({ hasSocket }) => hasSocket)).toEqual([true, undefined]);
});

test('Electron is told which display to use, unless both are there', () => {
  const switchesFor = (wayland, x11) =>
    displaySwitches([
      { kind: 'Wayland', name: 'wayland-0', hasSocket: wayland },
      { kind: 'X11', name: ':0', hasSocket: x11 },
    ]);
  expect(switchesFor(true, true)).toEqual([]);
  expect(switchesFor(true, false)).toEqual(['--ozone-platform=wayland']);
  expect(switchesFor(false, undefined)).toEqual(['--ozone-platform=x11']);
});

test("the command keeps a camera's fields in its JSON, saves a page, and fetches nothing", () => {
  const folder = scratchFolder();
  program(folder, 'npm', `: > '${folder}/npm-ran'`);
  const env = { PATH: folder, XDG_CACHE_HOME: join(folder, 'cache'), ELECTRON_MIRROR: `file://${folder}/` };
  const report = commandLine(folder, env).json('doctor --system -o report.html');
  expect(report).toMatchObject({
    modes: [],
    system: { runtime: { node: process.versions.node, architecture: process.arch } },
  });
  expect(report.findings).toContainEqual(expect.objectContaining({ code: 'no-ffmpeg', severity: 'warning' }));
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toMatch(
    /ffmpeg is not installed.*Runtime.*Decoders.*Permissions/s,
  );
  expect(readdirSync(folder).sort()).toEqual(['npm', 'report.html']);
});
