/** The main process's side of the USB panel. */
import { z } from 'zod';
import type { UsbCommands } from '../../core/bridge/usb-commands';
import type { ChosenFiles } from './chosen-files';
import type { Handlers } from './services';
import { Thread } from './thread';
import type { UsbWork } from './usb-thread';

const path = z.string().max(4096);
/** A control has at most 65,535 bytes. */
const setting = z.string().max(2 ** 18);

export const USB_ARGUMENTS: Record<keyof UsbCommands, z.ZodType<unknown[]>> = {
  usbSide: z.tuple([path.nullable()]),
  usbBuses: z.tuple([]),
  readUnit: z.tuple([path, z.int().nonnegative()]),
  writeUnit: z.tuple([path, setting]),
};

export function usbHandlers(chosen: ChosenFiles): Handlers<UsbCommands> {
  const usb = new Thread<UsbWork>('usb-thread', () => undefined);
  return {
    usbSide: (given) => usb.call('usbSide', given === null ? null : chosen.check(given)),
    usbBuses: () => usb.call('usbBuses'),
    readUnit: (device, unit) => usb.call('readUnit', chosen.check(device), unit),
    writeUnit: (device, text) => usb.call('writeUnit', chosen.check(device), text),
  };
}
