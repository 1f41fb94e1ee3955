/** Logins that fail and boards that misbehave, over a real ssh and dropbear on this machine. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { parseBoardAddress } from '../../../core/model/board-address';
import { Board } from '../../../main/remote/board';
import { openCamera } from '../../../main/sources/open';
import { startLocalBoard } from '../../support/board';
import { scratchFolder } from '../../support/samples';
import { installStandIn } from '../../support/stand-in-tool';

const folder = scratchFolder();
const frame = Buffer.from('01234567');
let board;

const connect = (address) => new Board(parseBoardAddress(address)).connect();

/** Puts lines before the stand-in's own. */
function misbehave(lines) {
  installStandIn(folder, { frame, width: 2, height: 2, pause: 0.01 });
  const path = join(folder, 'board-bin/v4l2-ctl');
  writeFileSync(path, readFileSync(path, 'utf8').replace('\n', `\n${lines.replaceAll('$', '$$$$')}\n`));
}

async function firstFrame(path) {
  const camera = await openCamera(`ssh://direct${path}`);
  try {
    for await (const { frame } of camera.frames(new AbortController().signal)) return Buffer.from(frame.data);
  } finally {
    camera.close();
  }
}

beforeAll(async () => {
  board = await startLocalBoard(folder);
  vi.stubEnv('PATH', board.env.PATH);
  vi.stubEnv('SSH_ASKPASS_REQUIRE', 'force');
  vi.stubEnv('SSH_ASKPASS', 'false');
});

afterAll(() => board?.close());

test('each way in which a login fails is named', async () => {
  await expect(connect('ssh://stranger')).rejects.toThrow('The host key of ssh://stranger is not known');
  await expect(connect('ssh://nobody@board')).rejects.toThrow(/refused the login.*"ssh nobody@board" must work/);
  board.link.isDown = true;
  await expect(connect('ssh://board')).rejects.toThrow(/answered, and hung up before the login/);
  board.link.isDown = false;
  const known = readFileSync(join(folder, 'known_hosts'));
  writeFileSync(join(folder, 'known_hosts'), `board ${readFileSync(join(folder, 'key.pub'))}`);
  await expect(connect('ssh://board')).rejects.toThrow(/host key of ssh:\/\/board has changed.*ssh-keygen -R board/);
  writeFileSync(join(folder, 'known_hosts'), known);
});

test("what a board's start-up files print is not taken for a frame", async () => {
  misbehave('');
  writeFileSync(join(folder, 'board-bin/sh'), '#!/bin/sh\n[ $# = 0 ] && printf Welcome\nexec /bin/sh "$@"\n', {
    mode: 0o755,
  });
  expect(await firstFrame('/dev/video0')).toEqual(frame);
});

test.for([
  ['ends without a word', '/dev/video1', 'case "$*" in *mmap*) exit; esac', 'has ended (it did not say why)'],
  [
    'sends bytes that it never reports',
    '/dev/video2',
    'case "$*" in *mmap*) echo VIDIOC_STREAMON returned 0; exec cat /dev/zero >&3; esac',
    'garbled',
  ],
  [
    'cannot run',
    '/dev/video3',
    'echo error while loading shared libraries; exit',
    /did not describe.*shared libraries/,
  ],
  ['never stops talking', '/dev/video4', 'exec yes', 'answered a command with over'],
])('a v4l2-ctl that %s gets a clear error', async ([, path, lines, cause]) => {
  misbehave(lines);
  await expect(firstFrame(path)).rejects.toThrow(cause);
});

test('a missing program is named, with its package', async () => {
  misbehave('');
  const hiding = "#!/bin/sh\n{ echo 'command() { case $2 in *-ctl) false; esac; }'; cat; } | /bin/sh\n";
  writeFileSync(join(folder, 'board-bin/sh'), hiding);
  await expect(openCamera('ssh://pi@direct/dev/video0')).rejects.toThrow(/has no v4l2-ctl; install v4l-utils there/);
});
