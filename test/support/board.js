/** Boards for tests: dropbear in the virtual machine or on this one, behind a link that can be slowed or cut. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from './programs.js';
import { GUEST_MILLISECONDS, VM } from './vm.js';

export const PASSWORD = 'raspberry';
/** Of that, by crypt(3). */
const HASH = '$6$planescope$WzoybiRn9EI6jIZ103NMQlOtjGa.jBszealD5Or2waivdAk9SNwOX94Mux5nzMKJhw4oS82Zxb6vuk6Wci9Jx/';

const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });

/** A relay on the loopback that stands for the network. It needs this thread, so Planescope must run in another. */
export class Link {
  /** Bytes a second from the board. */
  rate = Infinity;
  /** New connections are dropped at once. */
  isDown = false;
  #pairs = new Set();

  static async to(port) {
    const link = new Link();
    link.server = createServer({ noDelay: true }, (near) => link.#relay(near, port)).listen(0, '127.0.0.1');
    await once(link.server, 'listening');
    link.port = link.server.address().port;
    return link;
  }

  /** Both ends hear of it. */
  cut() {
    for (const { near, far } of this.#pairs) for (const socket of [near, far]) socket.destroy();
    this.#pairs.clear();
  }

  /** As when a cable is pulled: nothing more passes on the present connections, and neither end is told. */
  fallSilent() {
    for (const pair of this.#pairs) pair.isSilent = true;
  }

  close() {
    this.cut();
    this.server.close();
  }

  #relay(near, port) {
    if (this.isDown) return near.destroy();
    const far = connect({ port, host: '127.0.0.1', noDelay: true });
    const pair = { near, far, isSilent: false };
    this.#pairs.add(pair);
    near.on('data', (bytes) => pair.isSilent || far.write(bytes));
    far.on('data', (bytes) => {
      if (pair.isSilent) return far.pause();
      near.write(bytes);
      if (this.rate === Infinity) return;
      far.pause();
      setTimeout(() => far.resume(), (1000 * bytes.length) / this.rate);
    });
    for (const socket of [near, far]) socket.on('error', () => undefined);
    near.on('close', () => pair.isSilent || far.destroy());
    far.on('close', () => pair.isSilent || near.end());
  }
}

/** Keys for both ends, and a `bin/ssh` that runs the system's with this folder's config in place of the user's. */
function prepare(folder) {
  const at = (name) => join(folder, name);
  for (const name of ['bin', 'home/.ssh']) mkdirSync(at(name), { recursive: true, mode: 0o700 });
  const hostKey = /^ssh-ed25519 \S+/m.exec(run('dropbearkey', '-t', 'ed25519', '-f', at('host-key')))[0];
  run('ssh-keygen', '-q', '-t', 'ed25519', '-N', '', '-f', at('key'));
  writeFileSync(at('home/.ssh/authorized_keys'), readFileSync(at('key.pub')), { mode: 0o600 });
  writeFileSync(at('known_hosts'), `board ${hostKey}\n`);
  const ssh = run('sh', '-c', 'command -v ssh').trim();
  writeFileSync(at('bin/ssh'), `#!/bin/sh\nexec ${ssh} -F ${at('config')} "$@"\n`, { mode: 0o755 });
}

/** `board` lets the key in. `stranger` has a host key that is not known, and wants the password. `direct` goes round the link. */
function writeConfig(folder, link, port) {
  const lines = [
    ...['Host direct', `Port ${port}`],
    ...['Host stranger', 'HostKeyAlias stranger', 'PubkeyAuthentication no'],
    ...['Host *', 'HostName 127.0.0.1', `Port ${link.port}`, 'User pi', 'HostKeyAlias board'],
    ...[`UserKnownHostsFile ${folder}/known_hosts`, 'GlobalKnownHostsFile /dev/null', 'UpdateHostKeys no'],
    ...[`IdentityFile ${folder}/key`, 'IdentitiesOnly yes', 'IdentityAgent none'],
  ];
  writeFileSync(join(folder, 'config'), `${lines.join('\n')}\n`);
}

async function boardAround(server, folder, port) {
  const link = await Link.to(port);
  writeConfig(folder, link, port);
  return {
    link,
    /** For Planescope, which then knows `ssh://board`. */
    env: { PATH: `${join(folder, 'bin')}:${process.env.PATH}` },
    ssh: (...args) => spawn(join(folder, 'bin/ssh'), args, { stdio: ['pipe', 'pipe', 'inherit'] }),
    async close() {
      link.close();
      server.kill();
      if (server.exitCode === null) await once(server, 'exit');
    },
  };
}

async function untilSaid(server, stream, words) {
  let said = '';
  stream.on('data', (text) => (said += text));
  while (!said.includes(words)) {
    if (server.exitCode !== null) throw new Error(`The board did not start: ${said}`);
    await sleep(20);
  }
}

/** Dropbear on this machine, as this user. Programs in `folder`/board-bin come first in its PATH. */
export async function startLocalBoard(folder) {
  prepare(folder);
  const port = await freePort();
  writeFileSync(join(folder, 'passwd'), `pi:${HASH}:${process.getuid()}:${process.getgid()}::${folder}/home:/bin/sh\n`);
  writeFileSync(join(folder, 'group'), `pi:x:${process.getgid()}:\n`);
  const env = {
    PATH: `${process.env.PATH}:/usr/sbin`,
    LD_PRELOAD: 'libnss_wrapper.so',
    NSS_WRAPPER_PASSWD: join(folder, 'passwd'),
    NSS_WRAPPER_GROUP: join(folder, 'group'),
  };
  const command = `PATH=${folder}/board-bin:$PATH exec sh -c "$SSH_ORIGINAL_COMMAND"`;
  const args = ['-FE', '-r', 'host-key', '-P', 'pid', '-p', `127.0.0.1:${port}`, '-c', command];
  const server = spawn('dropbear', args, { cwd: folder, env, stdio: ['ignore', 'ignore', 'pipe'] });
  await untilSaid(server, server.stderr, 'Not backgrounding');
  return boardAround(server, folder, port);
}

/** `pi` is in the group `video`, and `guest` is not. */
const GUEST_SCRIPT = `
set -e
for user in root pi guest; do mkdir /run/$user; cp -r home/.ssh /run/$user; done
chown -R 0 /run/root; chown -R 1001 /run/pi; chown -R 1002 /run/guest
printf '%s\\n' root:x:0:0::/run/root:/bin/sh pi:x:1001:44::/run/pi:/bin/sh guest:x:1002:1002::/run/guest:/bin/sh >/run/passwd
mount -o bind /run/passwd /etc/passwd
chgrp 44 /dev/video* /dev/media* /dev/v4l-subdev*; chmod 660 /dev/video* /dev/media* /dev/v4l-subdev*
exec /usr/sbin/dropbear -FEs -r host-key -P /run/pid 2>&1`;

/** Dropbear and v4l-utils in the virtual machine. `sh` runs a script there as root, round the link. */
export async function startGuestBoard(folder, machine) {
  prepare(folder);
  const port = await freePort();
  const env = {
    ...process.env,
    UVC_VM_TIMEOUT: String(GUEST_MILLISECONDS / 1000),
    UVC_VM_FORWARD: `${port}:22`,
    ...machine,
  };
  const server = spawn(join(VM, 'uvc-vm'), ['sh', '-c', GUEST_SCRIPT], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  await untilSaid(server, server.stdout, 'Not backgrounding');
  const board = await boardAround(server, folder, port);
  const shell = board.ssh('root@direct', 'sh');
  const lines = createInterface(shell.stdout)[Symbol.asyncIterator]();
  async function sh(script) {
    shell.stdin.write(`(${script}) </dev/null 2>&1; echo; echo the end\n`);
    const said = [];
    for (let line = await lines.next(); !line.done && line.value !== 'the end'; line = await lines.next())
      said.push(line.value);
    return said.join('\n').trim();
  }
  return {
    ...board,
    sh,
    cam: (words) => sh(`UVC_VM=1 ${VM}/guest/bin/uvc-cam ${words}`),
    async close() {
      shell.kill();
      await board.close();
    },
  };
}
