/** Each way of installing, outside the checkout: it records, converts and opens the window. */
import { execFileSync, spawn } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { writeDeclarations } from '../../build/declarations.js';
import { CACHE, ROOT } from '../../build/paths.js';
import { barColors, barsIn, largestDifference, parsePpm } from '../support/pixels';

const NOBODY = 65534;
const BUNDLED = 'node_modules/@foxglove/wasm-zstd';
const folder = mkdtempSync(join(tmpdir(), 'planescope install é-'));
const at = (...names) => join(folder, ...names);
/** Without the settings that npm hands down to the script that runs the tests, or a desktop beside Xvfb. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|userconfig|cache))|^WAYLAND_/.test(name)),
);
const run = (program, args, options) =>
  execFileSync(program, args, { cwd: folder, env, stdio: 'pipe', maxBuffer: 2 ** 26, ...options });
const npm = (...args) => String(run('npm', [...args, '--no-audit', '--no-fund', '--prefer-offline']));

vi.setConfig({ testTimeout: 400_000 });
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** The working tree as a repository of its own, so that what is not yet committed is tested too. */
beforeAll(() => {
  chmodSync(folder, 0o755);
  const files = String(run('git', ['ls-files', '-coz', '--exclude-standard'], { cwd: ROOT })).split('\0');
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), at('source', file));
  for (const args of ['init -q', 'add .', '-c user.name=test -c user.email=test@localhost commit -qm copy'])
    run('git', args.split(' '), { cwd: at('source') });
});

/** `user` is a uid to run as. */
async function mainJob(command, user) {
  const home = mkdtempSync(at('home-'));
  if (user) chownSync(home, user, user);
  const options = {
    cwd: home,
    uid: user,
    gid: user,
    env: { ...env, HOME: home, XDG_CONFIG_HOME: home, XDG_CACHE_HOME: user ? home : join(CACHE, '..') },
  };
  const planescope = (args) => run(command, args.split(' '), options);
  planescope('record virtual --format NM12 --size 320x180 --frames 3 --compress -o a.mcap');
  const bars = barsIn(parsePpm(planescope('convert a.mcap --frame 2 --as ppm -o -')), 20);
  expect(largestDifference(bars.flat(), barColors().flat())).toBeLessThanOrEqual(2);
  expect(() => planescope('info /dev/null')).toThrow(/not a (V4L2|video|camera)/);

  // The bars reach the screen only if everything behind the window works.
  const screen = join(home, 'Xvfb_screen0');
  const asFromLauncher = String(pathToFileURL(join(home, 'a.mcap')));
  const window = spawn('xvfb-run', ['-a', '-s', '-screen 0 1400x900x24 -fbdir .', command, asFromLauncher], {
    ...options,
    detached: true,
  });
  let said = '';
  for (const stream of [window.stdout, window.stderr]) stream.on('data', (text) => (said += text));
  const magentaPixels = () =>
    new Uint32Array(new Uint8Array(readFileSync(screen)).buffer).filter((pixel) => (pixel & 0xfcfcfc) === 0xfc00fc)
      .length;
  try {
    await vi.waitFor(() => expect(magentaPixels(), said).toBeGreaterThan(5000), { timeout: 90_000, interval: 500 });
  } finally {
    process.kill(-window.pid);
  }
}

test('an `npm pack` tarball installs, and its library runs the documented example, with types', async () => {
  // As `npm pack` would, but without building again under the other tests.
  writeDeclarations();
  cpSync(join(ROOT, 'dist'), at('source/dist'), { recursive: true, filter: (path) => !path.endsWith('.built') });
  cpSync(join(ROOT, BUNDLED), at('source', BUNDLED), { recursive: true });
  const manifest = JSON.parse(readFileSync(at('source/package.json')));
  writeFileSync(at('source/package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const filename = npm('pack', at('source'), '--silent').trim();
  npm('install', '-g', '--prefix', at('packed'), at(filename));
  await mainJob(at('packed/bin/planescope'));

  const example = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'))[1];
  const script = mkdtempSync(at('script-'));
  symlinkSync(at('packed/lib/node_modules'), join(script, 'node_modules'));
  writeFileSync(join(script, 'example.mjs'), example);
  writeFileSync(
    join(script, 'wrong.mts'),
    "import { toRgba } from 'planescope';\ntoRgba({ data: new Uint8Array(), planeSizes: [], reading: { format: 1, width: 1, height: 1 } });",
  );
  run(at('packed/bin/planescope'), 'record virtual --frames 2 -o camera.mcap'.split(' '), { cwd: script });
  const promised = [...example.matchAll(/\/\/ → (.*)/g)].flatMap(([, lines]) => lines.split(', then '));
  expect(
    String(run(process.execPath, ['example.mjs'], { cwd: script }))
      .trim()
      .split('\n'),
  ).toEqual(promised);
  const tsc = [
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    ...'--noEmit --strict --allowJs --checkJs --module nodenext example.mjs wrong.mts'.split(' '),
  ];
  expect(() => run(process.execPath, tsc, { cwd: script, encoding: 'utf8' })).toThrow(
    expect.objectContaining({
      stdout: expect.stringMatching(/^wrong.mts\(2,.*'number' is not assignable to type 'string'.\n$/),
    }),
  );
});

test('a git URL installs, with no flag but the consent that npm 12 asks for', async () => {
  const consent = parseInt(npm('--version')) >= 12 ? ['--allow-git=root'] : [];
  // npm cannot take a URL with spaces or accents in it.
  const link = join(mkdtempSync(join(tmpdir(), 'planescope-git-')), 'planescope');
  symlinkSync(at('source'), link);
  try {
    npm('install', '-g', ...consent, '--prefix', at('cloned'), `git+file://${link}`);
  } finally {
    rmSync(join(link, '..'), { recursive: true });
  }
  await mainJob(at('cloned/bin/planescope'));
});

test('the unpacked folder works, and so does the .deb, for an ordinary user who cannot write to it', async () => {
  run(process.execPath, [join(ROOT, 'build/package.js'), '--offline', '--output', at('release')]);
  const deb = at(
    'release',
    readdirSync(at('release')).find((name) => name.endsWith('.deb')),
  );
  await mainJob(join(deb.replace(/\.deb$/, ''), 'planescope'));

  mkdirSync(at('root'));
  run('dpkg-deb', ['-x', deb, at('root')]);
  expect(String(run('dpkg-deb', ['-f', deb, 'Recommends']))).toMatch(/ffmpeg.*libv4lconvert0/);
  expect(readFileSync(at('root/usr/share/applications/planescope.desktop'), 'utf8')).toMatch(
    /Exec=planescope %U.*application\/x-mcap/s,
  );
  const complete = '. "$0"; COMP_WORDS=(planescope convert --str) COMP_CWORD=2; _planescope_words; echo $COMPREPLY';
  expect(String(run('bash', ['-c', complete, at('root/usr/share/bash-completion/completions/planescope')]))).toBe(
    '--stride\n',
  );
  run('chmod', ['-R', 'a-w', at('root')]);
  await mainJob(at('root/usr/bin/planescope'), process.getuid() === 0 ? NOBODY : undefined).finally(() =>
    run('chmod', ['-R', 'u+w', at('root')]),
  );
});
