/** What this user may open. */
import { accessSync, closeSync, constants, openSync, statfsSync } from 'node:fs';
import { userInfo } from 'node:os';
import { orNothing } from '../../../../core/common/or-nothing';
import { problemOf } from '../../../../core/model/failure';
import type { Access, Permissions } from '../../../../core/model/system';
import type { Kernel } from '../../../../native/ffi/kernel';
import { entriesOf, textAt } from '../../../../native/usb/attributes';
import { explain } from '../../../../native/v4l2/device-errors';
import { listDevices } from '../../../../native/v4l2/discovery';

function videoGroup(): Permissions['videoGroup'] {
  if (process.getuid?.() === 0) return 'root';
  const [, number, members] = /^video:[^:]*:(\d+):(.*)$/m.exec(textAt('/etc/group') ?? '') ?? [];
  if (!number) return 'absent';
  if (process.getgroups?.().includes(Number(number))) return 'member';
  return members.split(',').some((name) => name === orNothing(userInfo)?.username) ? 'next-login' : 'not-member';
}

/** By opening it, since the kernel's log has rules beyond its mode. */
function accessTo(path: string): Access {
  try {
    closeSync(openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
    return 'allowed';
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'absent' : 'forbidden';
  }
}

function freeBytes(folder: string): number {
  accessSync(folder, constants.W_OK);
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize;
}

function pipelineNode(kernel: Kernel, path: string): Permissions['nodes'][number] {
  const kind = path.includes('media') ? 'media' : 'subdevice';
  try {
    kernel.open(path).close();
    return { path, kind };
  } catch (error) {
    return { path, kind, problem: problemOf(explain(error, { path, kernel })) };
  }
}

function nodesOf(kernel: Kernel): Permissions['nodes'] {
  const video = listDevices(kernel).map(({ path, kind, problem }) => ({
    path,
    kind,
    // A node that opens, and only is no camera, has nothing wrong with it.
    problem: kind === 'unavailable' ? problem : undefined,
  }));
  const others = entriesOf('/dev').filter((name) => /^(media|v4l-subdev)\d+$/.test(name));
  return [...video, ...others.map((name) => pipelineNode(kernel, `/dev/${name}`))];
}

export function permissionsOf(kernel: Kernel | undefined): Permissions {
  return {
    videoGroup: videoGroup(),
    nodes: kernel ? nodesOf(kernel) : [],
    sharedMemoryBytes: orNothing(() => freeBytes('/dev/shm')),
    kernelLog: accessTo('/dev/kmsg'),
    usbmon: accessTo('/dev/usbmon0'),
  };
}
