/** Finding Electron, with Electron's own downloader and a release server and a proxy on the loopback. */
import { zipSync } from 'fflate';
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { downloadArchive } from '../../build/electron/download.js';
import { flawOf } from '../../build/electron/installed.js';
import { readJson, ROOT } from '../../build/paths.js';
import { scratchFolder } from '../support/samples';

const { version } = readJson('node_modules/electron/package.json');
const ARCHIVE = zipSync({ electron: Buffer.from('#!/bin/sh\n'), version: Buffer.from(version) });
const QUESTION = 'instead? [y/N]';
const onX64 = test.runIf(process.arch === 'x64');

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode: 0o755 });
}

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return server.address().port;
}

/** A checkout whose Electron is released on a server that answers as told. Its `npm` fetches nothing. */
async function checkout(answer) {
  const at = join.bind(undefined, scratchFolder());
  for (const name of ['build', 'package.json']) cpSync(join(ROOT, name), at(name), { recursive: true });
  for (const name of ['install.js', 'package.json'])
    cpSync(join(ROOT, 'node_modules/electron', name), at('node_modules/electron', name));
  for (const name of ['@electron', '@electron-internal'])
    symlinkSync(join(ROOT, 'node_modules', name), at('node_modules', name));
  const checksums = {
    [`electron-v${version}-linux-${process.arch}.zip`]: createHash('sha256').update(ARCHIVE).digest('hex'),
  };
  write(at('node_modules/electron/checksums.json'), JSON.stringify(checksums));
  write(
    at('bin/npm'),
    '#!/bin/sh\ncase $1$3 in confighttps-proxy) echo "$NPMS_PROXY";; pack*) echo no registry >&2; exit 1;; esac',
  );
  write(at('bin/dpkg-query'), '#!/bin/sh\necho unzip installed');
  for (const name of ['sh', 'script']) symlinkSync(`/usr/bin/${name}`, at('bin', name));
  write(
    at('find.js'),
    `import { findElectron } from './build/electron-runtime.js';
     import { script } from './build/run.js';
     await script(async () => console.log('found', (await findElectron()).executable));`,
  );

  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    answer(response);
  });
  const port = await listening(server);
  const own = {
    PATH: at('bin'),
    XDG_CACHE_HOME: at('cache'),
    TMPDIR: at(),
    ELECTRON_MIRROR: `http://127.0.0.1:${port}/`,
  };

  /** With `typed`, on a terminal, where that is the answer. */
  async function find({ env, typed, prefix = '' } = {}) {
    const command = `${prefix}'${process.execPath}' find.js`;
    const [program, ...args] = typed === undefined ? ['sh', '-c', command] : ['script', '-qec', command, '/dev/null'];
    const child = spawn(program, args, { cwd: at(), env: { ...own, SHELL: '/bin/sh', ...env } });
    onTestFinished(() => child.kill());
    let said = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => {
        const wasAsked = said.includes(QUESTION);
        said += text;
        if (!wasAsked && said.includes(QUESTION)) child.stdin.write(typed);
      });
    const [status] = await once(child, 'close');
    return { status, said };
  }
  return { at, port, requests, find, official: `found ${at('node_modules/electron/dist/electron')}` };
}

const notFound = (response) => response.writeHead(404).end();
const serves = (response) => response.end(ARCHIVE);

test.for(['HTTP_PROXY', 'NPMS_PROXY'])('the download goes through the proxy of %s, and only once', async (variable) => {
  const { port, requests, find, official } = await checkout(serves);
  const tunnels = [];
  const proxy = createServer().on('connect', ({ url }, client) => {
    tunnels.push(url);
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    const server = connect(port, '127.0.0.1');
    for (const socket of [client, server]) socket.on('error', () => undefined);
    client.pipe(server).pipe(client);
  });
  const env = { [variable]: `http://127.0.0.1:${await listening(proxy)}` };
  expect((await find({ env })).said).toContain(official);
  expect(await find({ env })).toEqual({ status: 0, said: `${official}\n` });
  expect(tunnels).toEqual([`127.0.0.1:${port}`]);
  expect(requests).toHaveLength(1);
});

test.for([
  ['that keeps sending may take as long as it likes', 50, undefined],
  ['that falls silent is given up', 61, 'nothing came for 60 seconds'],
])('a link %s', async ([, pauseSeconds, reason]) => {
  const pieces = [0, 1, 2, 3, 4].map((index) => ARCHIVE.subarray(20 * index, index < 4 ? 20 * (index + 1) : undefined));
  let sendNext;
  const { at, port } = await checkout((response) => {
    sendNext = () => response[pieces.length > 1 ? 'write' : 'end'](pieces.shift());
    sendNext();
  });
  vi.stubEnv('npm_config_electron_mirror', `http://127.0.0.1:${port}/`);
  vi.stubEnv('electron_config_cache', at('cache'));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers().unstubAllEnvs());
  const afterPause = () => {
    if (pieces.length === 0) return;
    vi.advanceTimersByTime(1000 * pauseSeconds);
    sendNext();
  };
  expect(await downloadArchive(at('node_modules/electron'), afterPause)).toBe(reason);
});

test.for([
  ['is refused', notFound, /Response code 404/],
  ['is dropped', (response) => response.destroy(), /other side closed|ECONNRESET/],
  ['is not the release', (response) => response.end('a login page'), /checksum/],
])('a download that %s says so, and how to try again', async ([, answer, reason]) => {
  const { find } = await checkout(answer);
  const { status, said } = await find();
  expect(/could not be downloaded: .*/.exec(said)?.[0]).toMatch(reason);
  expect(said).toMatch(/HTTPS_PROXY.*ELECTRON_MIRROR.*To try again, run this again/s);
  expect(status).toBe(1);
});

onX64.for([
  ['no terminal', {}, false, true],
  ['a terminal, and yes', { typed: 'y\n' }, true, true],
  ['a terminal, and only Enter', { typed: '\n' }, true, false],
  ['a terminal, and frames on standard input', { typed: 'n\n', prefix: 'echo y | ' }, true, false],
  ['a terminal under CI', { typed: '', env: { CI: 'true' } }, false, true],
])('the stand-in is fetched unless someone declines: %s', async ([, options, isAsked, isFetched]) => {
  const { said } = await (await checkout(notFound)).find(options);
  expect(said.includes(QUESTION), said).toBe(isAsked);
  expect(said).toContain(isFetched ? 'could not be had either (npm: no registry)' : 'the window needs Electron');
});

test('with the stand-in at hand, a failure is told again but not tried again, until its note is deleted', async () => {
  let answer = notFound;
  const { at, requests, find, official } = await checkout((response) => answer(response));
  write(at('cache/planescope/electron-33.2.1-stand-in/electron'), '');
  await find();
  const { said } = await find();
  expect(said).toMatch(/Response code 404.*using a stand-in/s);
  expect(requests).toHaveLength(1);
  answer = serves;
  const [, note] = /To try again, delete (\S+)/.exec(said);
  rmSync(note);
  expect((await find()).said).toContain(official);
  expect(existsSync(note)).toBe(false);
});

test("an Electron on the PATH is used if its version will do, and npm's downloader is never run", async () => {
  const { at, find } = await checkout(notFound);
  for (const number of ['41.2.0', '42.1.0']) write(at(number, 'electron'), `#!/bin/sh\necho v${number}`);
  write(at('lib/cli.js'), '#!/bin/sh\necho v45.0.0');
  symlinkSync(at('lib/cli.js'), at('bin/electron'));
  const { said } = await find({ env: { PATH: ['bin', '41.2.0', '42.1.0'].map((name) => at(name)).join(':') } });
  expect(said).toContain(
    `${at('41.2.0/electron')} is passed over: it is Electron 41.2.0, which gives no shared memory`,
  );
  expect(said).toContain(`found ${at('42.1.0/electron')}`);
});

test('the versions that will do start at 33, and leave out 41.0 to 41.5.0', () => {
  const versions = ['32.3.3', '33.0.0', '40.8.2', '41.0.0-beta.1', '41.5.0', '41.5.1', '41.10.0', '45.8.2', undefined];
  expect(versions.filter(flawOf)).toEqual(['32.3.3', '41.0.0-beta.1', '41.5.0', undefined]);
});
