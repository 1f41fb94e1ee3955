/** A device behind the system-call boundary that does what a test says, for faults that vivid cannot make. */
import { setTimeout as sleep } from 'node:timers/promises';
import { ioctlsFrom } from '../../main/sources/virtual/virtual-camera';
import { Poll, SystemError } from '../../native/ffi/kernel';

export const failing = (errno, call) => () => {
  throw new SystemError(errno, call);
};

/**
 * `frames` lists what each DQBUF gives: `{ planes: [{ data, bytesused, offset }], ...members }`, or an errno that
 * every later call gives too. A buffer holds 0xAA beyond its data. `ioctls` replaces or removes any handler.
 */
export function scriptedDevice({ format = {}, caps = 0x04200001, frames = [], ioctls = {} } = {}) {
  const state = {
    format: { pixelformat: 'YUYV', width: 640, height: 480, bytesperline: 1280, sizeimage: 614400, ...format },
    mapped: 0,
    open: 0,
    buffers: 0,
    queued: 0,
    delivered: 0,
  };
  const sizes = () => state.format.plane_fmt?.map(({ sizeimage }) => sizeimage) ?? [state.format.sizeimage];
  const asFormat = () => ({
    fmt: format.plane_fmt ? { pix_mp: { ...state.format, num_planes: sizes().length } } : { pix: state.format },
  });
  const asBuffer = (planes = []) => {
    const members = sizes().map((length, plane) => ({
      length,
      bytesused: planes[plane]?.bytesused ?? planes[plane]?.data.length,
      data_offset: planes[plane]?.offset,
      m: { mem_offset: plane },
    }));
    return format.plane_fmt
      ? { m: { planes: members } }
      : { length: members[0].length, bytesused: members[0].bytesused };
  };
  let current = [];
  const ioctl = ioctlsFrom({
    QUERYCAP: () => ({
      driver: 'scripted',
      card: 'Scripted',
      bus_info: 'usb-1',
      capabilities: 0x84a00001,
      device_caps: typeof caps === 'function' ? caps() : caps,
    }),
    ENUM_FMT: ({ index }) => (index ? undefined : { pixelformat: state.format.pixelformat }),
    G_FMT: asFormat,
    S_FMT: ({ fmt }) => (
      Object.assign(state.format, {
        width: fmt.pix.width,
        height: fmt.pix.height,
        pixelformat: fmt.pix.pixelformat,
        bytesperline: 2 * fmt.pix.width,
      }),
      asFormat()
    ),
    REQBUFS: ({ count }) => ({ count: (state.buffers = count) }),
    QUERYBUF: () => asBuffer(),
    QBUF: () => (state.queued++, {}),
    STREAMON: (type) => type,
    STREAMOFF: (type) => type,
    DQBUF() {
      const next = frames[state.delivered];
      if (typeof next !== 'object') throw new SystemError((state.dead = next) ?? 'EAGAIN', 'VIDIOC_DQBUF');
      const { planes, ...members } = next;
      current = planes;
      return {
        index: 0,
        sequence: state.delivered,
        timestamp: { tv_sec: 5n, tv_usec: 33333n * BigInt(state.delivered++) },
        ...asBuffer(planes),
        ...members,
      };
    },
    ...(typeof ioctls === 'function' ? ioctls(state, asFormat) : ioctls),
  });
  const node = {
    ioctl: (name, argument) => (state.dead ? failing(state.dead, `VIDIOC_${name}`)() : ioctl(name, argument)),
    map(plane) {
      state.mapped++;
      return {
        copy: (from, target) => target.fill(0xaa).set(current[plane].data.subarray(from, from + target.length)),
        release: () => state.mapped--,
      };
    },
    poll: async () => (await sleep(1), state.delivered < frames.length ? Poll.frame : 0),
    close: () => (state.open = 0),
  };
  return { state, open: () => ((state.open = 1), node) };
}

/** `devices` maps each path to a scripted device, or to the errno that opening it gives. */
export const scriptedKernel = (devices) => ({
  nodes: () => Object.keys(devices).map((path) => ({ path })),
  open: (path) =>
    typeof devices[path] === 'object' ? devices[path].open() : failing(devices[path] ?? 'ENOENT', 'open')(),
  holders: () => ['cheese (process 42)'],
});
