/** An X server whose screen can be read, and the CPU time of the programs on it. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readdirSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { familyOf } from '../support/holdings.js';

const SIZE = { width: 1376, height: 900 };
const LOOK_MILLISECONDS = 3;
const LOOKED_AT_BYTES = 256;
/** In the screen's file, which is in XWD format. */
const HEADER = { size: 0, colors: 76, colorBytes: 12 };
const MILLISECONDS_A_TICK = 10;

export async function openScreen(folder) {
  const args = ['-displayfd', '1', '-fbdir', folder, '-screen', '0', `${SIZE.width}x${SIZE.height}x24`];
  const server = spawn('Xvfb', args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const [number] = await once(server.stdout, 'data');
  const path = join(folder, 'Xvfb_screen0');
  const header = readFileSync(path);
  const start = header.readUInt32BE(HEADER.size) + HEADER.colorBytes * header.readUInt32BE(HEADER.colors);
  const fd = openSync(path, 'r');

  function look({ x, y }) {
    const pixels = Buffer.alloc(LOOKED_AT_BYTES);
    readSync(fd, pixels, 0, pixels.length, start + 4 * (y * SIZE.width + x));
    return pixels;
  }

  return {
    display: `:${String(number).trim()}`,
    pid: server.pid,
    /** A short run of pixels, as blue, green, red and a spare byte. */
    look,
    /** How often a short run of pixels changes in so many seconds. */
    async changes(point, seconds) {
      const end = performance.now() + 1000 * seconds;
      let last = look(point);
      let count = 0;
      while (performance.now() < end) {
        await sleep(LOOK_MILLISECONDS);
        const now = look(point);
        if (!now.equals(last)) count++;
        last = now;
      }
      return count;
    },
    close() {
      closeSync(fd);
      server.kill();
    },
  };
}

function statOf(path) {
  try {
    const [, name, rest] = /\((.*)\) (.*)/s.exec(readFileSync(join(path, 'stat'), 'utf8'));
    const fields = rest.split(' ').map(Number);
    return { name, milliseconds: MILLISECONDS_A_TICK * (fields[11] + fields[12]) };
  } catch {
    // It has ended.
    return undefined;
  }
}

/** In milliseconds, of a process and all below it. */
export const cpuTime = (pid) =>
  familyOf(pid).reduce((total, member) => total + (statOf(`/proc/${member}`)?.milliseconds ?? 0), 0);

/** The same for each thread, by its name and number. */
export function threadTimes(pid) {
  const times = new Map();
  for (const member of familyOf(pid)) {
    for (const thread of readdirSync(`/proc/${member}/task`)) {
      const stat = statOf(`/proc/${member}/task/${thread}`);
      if (stat) times.set(`${stat.name} ${member}/${thread}`, stat.milliseconds);
    }
  }
  return times;
}
