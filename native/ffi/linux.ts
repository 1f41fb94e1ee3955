/** The real kernel, through koffi. */
import koffi from 'koffi';
import { readlinkSync, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { orNothing } from '../../core/common/or-nothing';
import { Poll, SystemError, type DeviceNode, type Kernel, type Mapping } from './kernel';
import { roundTrip, roundTripLater } from './struct';
import { mediaControllerOf } from '../media/local';
import { entriesOf, resolved, textAt } from '../usb/attributes';
import { witnessOf } from '../usb/witness';
import { Handle } from '../v4l2/device';
import { IOCTLS, macroOf } from '../v4l2/videodev';

const libc = koffi.load('libc.so.6');
const open = libc.func('int open(const char *, int)');
const close = libc.func('int close(int)');
const ioctl = libc.func('int ioctl(int, unsigned long, void *)');
const read = libc.func('long read(int, void *, size_t)');
const lseek = libc.func('long lseek(int, long, int)');
const mmap = libc.func('uintptr_t mmap(void *, size_t, int, int, int, long)');
const munmap = libc.func('int munmap(uintptr_t, size_t)');
const poll = promisify(libc.func('int poll(void *, unsigned long, int)').async);
// Electron forbids views of outside memory, so frames are copied out of their mappings.
const memcpy = libc.func('uintptr_t memcpy(void *, uintptr_t, size_t)');

const OPEN_FLAGS = 0o2 | 0o400 | 0o4000 | 0o2000000; // O_RDWR, O_NOCTTY, O_NONBLOCK, O_CLOEXEC
const SEEK_END = 2;
const PROT_READ = 1;
const MAP_SHARED = 1;
const MAP_FAILED = 2n ** 64n - 1n;

/** By koffi's names, since Electron's Node has none for ENODATA. */
function lastError(call: string): SystemError {
  const code = koffi.errno();
  return new SystemError(
    Object.entries(koffi.os.errno).find(([, known]) => known === code)?.[0] ?? `errno ${code}`,
    call,
  );
}

function checked(call: string, attempt: () => number): number {
  for (;;) {
    const result = attempt();
    if (result >= 0) return result;
    const error = lastError(call);
    if (error.errno !== 'EINTR') throw error;
  }
}

/** Room for an ioctl's argument, and the largest control or list of links that it may point to. */
function argumentRoom(): { memory: Uint8Array; address: bigint } {
  const memory = new Uint8Array(2 ** 19);
  return { memory, address: BigInt(memcpy(memory, 0, 0)) };
}

const sharedRoom = argumentRoom();

function ioctlOffThread(call: string, fd: number, request: number, memory: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    ioctl.async(fd, request, memory, (crash: unknown, result: number) => {
      if (crash) return reject(crash);
      if (result >= 0) return resolve();
      const error = lastError(call);
      if (error.errno === 'EINTR') resolve(ioctlOffThread(call, fd, request, memory));
      else reject(error);
    });
  });
}

function mapBuffer(fd: number, offset: number, length: number): Mapping {
  let address: bigint | undefined = BigInt(mmap(null, length, PROT_READ, MAP_SHARED, fd, offset));
  if (address === MAP_FAILED) throw lastError('mmap');
  return {
    copy(from, target) {
      if (address === undefined || from + target.length > length)
        throw new RangeError('a copy reaches outside its buffer');
      if (target.length > 0) memcpy(target, address + BigInt(from), target.length);
    },
    release() {
      if (address !== undefined) munmap(address, length);
      address = undefined;
    },
  };
}

function openNode(path: string): DeviceNode {
  let fd = checked('open', () => open(path, OPEN_FLAGS));
  const watched = new Int16Array(new ArrayBuffer(128), 0, 4);
  let ownRoom: typeof sharedRoom | undefined;
  let isCalling = false;
  return {
    ioctl(name, argument) {
      if (fd < 0) throw new SystemError('ENODEV', macroOf(name));
      const { request, type } = IOCTLS[name];
      const { memory, address } = sharedRoom;
      const call = (): number => checked(macroOf(name), () => ioctl(fd, request, memory));
      return roundTrip<unknown>(type, argument, memory, address, call) as never;
    },
    async ioctlLater(name, argument) {
      if (fd < 0) throw new SystemError('ENODEV', macroOf(name));
      ownRoom ??= argumentRoom();
      const { request, type } = IOCTLS[name];
      const { memory, address } = ownRoom;
      const used = fd;
      const call = (): Promise<void> => ioctlOffThread(macroOf(name), used, request, memory);
      isCalling = true;
      try {
        return (await roundTripLater<unknown>(type, argument, memory, address, call)) as never;
      } finally {
        isCalling = false;
        if (fd < 0) close(used);
      }
    },
    map: (offset, length) => mapBuffer(fd, offset, length),
    read: (target) => checked('read', () => Number(read(fd, target, target.length))),
    async poll(milliseconds) {
      watched.set([fd, fd >> 16, Poll.frame | Poll.event, 0]);
      await poll(watched, 1, milliseconds);
      return watched[3];
    },
    close() {
      // A call that is under way closes it afterwards, lest it meet another file under the same number.
      if (fd >= 0 && !isCalling) close(fd);
      fd = -1;
    },
  };
}

const listing = (folder: string): string[] => entriesOf(folder).map((name) => `${folder}/${name}`);

export const linux: Kernel = {
  open: openNode,
  resolve: resolved,
  media: mediaControllerOf((path) => new Handle(linux, path)),
  witness: (path) => witnessOf(path, (fd) => lseek(fd, 0, SEEK_END)),
  groupOf(path) {
    const gid = orNothing(() => statSync(path).gid);
    const groups = (textAt('/etc/group') ?? '').split('\n').map((line) => line.split(':'));
    return groups.find(([, , number]) => number === String(gid))?.[0] ?? gid?.toString();
  },
  nodes() {
    const stable = [...listing('/dev/v4l/by-id'), ...listing('/dev/v4l/by-path')];
    const paths = listing('/dev').filter((path) => /^\/dev\/video\d+$/.test(path));
    paths.sort((a, b) => a.length - b.length || a.localeCompare(b));
    return paths.map((path) => ({ path, stablePath: stable.find((link) => resolved(link) === path) }));
  },
  holders(path) {
    const node = resolved(path) ?? path;
    return listing('/proc')
      .filter((folder) => /\/\d+$/.test(folder) && folder !== `/proc/${process.pid}`)
      .filter((folder) => listing(`${folder}/fd`).some((link) => orNothing(() => readlinkSync(link)) === node))
      .map((folder) => `${textAt(`${folder}/comm`) ?? 'a program'} (process ${folder.slice(6)})`);
  },
};
