/** The virtual machine's cameras, as descriptors, as `lsusb -v` text and as a folder like /sys. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { descriptorOf } from '../vm/device/descriptors.mjs';
import { loadProfile } from '../vm/device/profile.mjs';

export const unpackedCapture = (name) =>
  execFileSync('xz', ['-dc', join(import.meta.dirname, '../vm/captures', `${name}.xz`)], { maxBuffer: 2 ** 26 });

/** From usbutils 014 in the guest, with these profiles in this order, and two root hubs. */
export const lsusbText = () => String(unpackedCapture('lsusb.txt'));
export const LSUSB_PROFILES = ['hdmi-dongle', 'hdmi-dongle,speed=high', 'thermal', 'webcam'];

export const lsusbTextOf = (product) =>
  lsusbText()
    .split(/^(?=Bus )/m)
    .find((text) => text.includes(product));

export function descriptorsOf(name) {
  const profile = loadProfile(name);
  const [device, configuration, bos] = [1, 2, 15].map((type) => descriptorOf(profile, type));
  return { profile, bytes: Buffer.concat([device, configuration]), bos };
}

/** Fills `root` with one high-speed bus. Each device is `{ port, speed }`, and a camera also `{ profile, node, setting }`. */
export function writeSysfs(root, devices) {
  const write = (folder, files) => {
    mkdirSync(folder, { recursive: true });
    for (const [name, value] of Object.entries(files))
      if (value !== undefined) writeFileSync(join(folder, name), Buffer.isBuffer(value) ? value : `${value}\n`);
  };
  const link = (target, path) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    symlinkSync(target, join(root, path));
  };
  const folders = { 1: join(root, 'devices/0000:00:14.0/usb1') };
  write(folders[1], { speed: 480 });
  link(folders[1], 'bus/usb/devices/usb1');
  write(join(root, 'drivers/uvcvideo'), {});

  devices.forEach(({ port, speed, profile: name, node, setting = 0, bos, overCurrents = 0 }, index) => {
    const folder = join(folders[port.replace(/[-.]\d+$/, '')], port);
    folders[port] = folder;
    write(folder, { speed, busnum: 1, devnum: index + 2, idVendor: '05e3', idProduct: '0608' });
    write(join(folder, 'port'), { over_current_count: overCurrents });
    link(folder, `bus/usb/devices/${port}`);
    if (!name) return;
    const { profile, bytes } = descriptorsOf(name);
    const [control, streaming] = [0, 1].map((number) => join(folder, `${port}:1.${number}`));
    write(folder, { descriptors: bytes, bos_descriptors: bos, product: profile.product, serial: profile.serial });
    write(control, { bInterfaceClass: '0e', bAlternateSetting: 0 });
    write(streaming, { bInterfaceClass: '0e', bAlternateSetting: setting });
    if (setting) write(join(streaming, 'ep_81'), { type: 'Isoc' });
    symlinkSync(join(root, 'drivers/uvcvideo'), join(control, 'driver'));
    for (const offset of [0, 1]) {
      const nodeFolder = join(control, `video4linux/video${node + offset}`);
      write(nodeFolder, { index: offset });
      link(nodeFolder, `class/video4linux/video${node + offset}`);
    }
  });
  return root;
}
