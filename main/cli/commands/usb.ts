import { usbFindings } from '../../../core/diagnosis/usb/checks';
import type { UsbSide } from '../../../core/model/usb';
import { activeStream, cameraName, transferOfStream } from '../../../core/usb/names';
import { usbSideOf } from '../../sources/usb-side';
import type { CommandDefinition } from '../command';
import type { Flags } from '../options';
import { findingJson, print, printJson, say } from '../terminal';
import { busesText, cameraText } from '../usb-text';

export function cameraJson(camera: UsbSide): object {
  const { description, link, ...rest } = camera;
  const { streams } = description;
  return {
    name: cameraName(description),
    ...description,
    speed: link?.speed ?? description.speed ?? null,
    transfer: transferOfStream(activeStream(camera)),
    formats: streams.flatMap((stream) => stream.formats.map((format) => ({ ...format, interface: stream.interface }))),
    streams: streams.map((stream) => ({ ...stream, formats: undefined })),
    link,
    ...rest,
    findings: usbFindings(camera).map(findingJson),
  };
}

export function printCameras(cameras: readonly UsbSide[]): void {
  const buses = cameras.at(0)?.buses ?? [];
  print([...cameras.map(cameraText), ...(buses.length > 0 ? [busesText(buses)] : [])].join('\n\n'));
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const cameras = await usbSideOf(path);
  if (flags.json) printJson(cameras.map(cameraJson));
  else if (cameras.length > 0) printCameras(cameras);
  else say('No USB camera is plugged in. If one should be, try another cable and socket, and read "sudo dmesg".');
}

export const command: CommandDefinition = {
  manual: {
    usage: 'usb [DEVICE or FILE]',
    does: '[The USB side](webcams.md#usb) of one camera or of all.',
    json: '`[{vendorId, productId, speed, transfer, formats, extensionUnits, …}]`',
  },
  define(command) {
    command
      .argument(
        '[source]',
        'a device, ssh://HOST, a usbmon capture, a recording, or saved "lsusb -v" output (- for standard input)',
      )
      .action(run);
  },
};
