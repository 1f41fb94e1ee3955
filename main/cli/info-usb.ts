/** What `info` says about USB. */
import { nodeFindings, nodeListFindings } from '../../core/diagnosis/nodes/checks';
import { usbFindings } from '../../core/diagnosis/usb/checks';
import type { UsbTextFailure } from '../../core/files/lsusb/recognize';
import { decodeText } from '../../core/files/text';
import type { Finding } from '../../core/model/finding';
import type { UsbSide } from '../../core/model/usb';
import type { SourceInfo } from '../../core/model/source';
import { carriedSide } from '../../core/usb/facts';
import { activeStream, identityFacts, linkText, nodeName, transferOfStream } from '../../core/usb/names';
import { listDevices } from '../../native/v4l2/discovery';
import { sysfsOf } from '../../native/ffi/kernel';
import { readUsbCamera } from '../../native/usb/sysfs';
import { kernelFor } from '../sources/kernel-for';
import { camerasInText, usbSideOf } from '../sources/usb-side';
import { findingJson, printJson } from './terminal';
import { cameraJson, printCameras } from './commands/usb';

export interface UsbInfo {
  /** The product's own. */
  readonly name?: string;
  readonly rows: string[][];
  readonly findings: Finding[];
  readonly json?: object;
}

async function sideOf(info: SourceInfo): Promise<UsbSide | undefined> {
  const { kind, device } = info;
  if (kind !== 'device' || !device) return carriedSide(info);
  const { kernel, path } = await kernelFor(device.path);
  return readUsbCamera(path, sysfsOf(kernel)) ? (await usbSideOf(device.path))[0] : carriedSide(info);
}

export async function usbInfo(info: SourceInfo): Promise<UsbInfo> {
  const { device, claim, fps } = info;
  const camera = await sideOf(info);
  if (!camera) return { rows: [], findings: device ? nodeFindings(device) : [] };
  const isPluggedIn = info.kind === 'device';
  const nodes = isPluggedIn && device ? listDevices((await kernelFor(device.path)).kernel) : [];
  const ownNode = nodes.find(({ usb }) => usb?.port === camera.link?.port);
  const twins = nodeListFindings(nodes, ownNode?.path).filter(({ code }) => code === 'twin-cameras');
  const transfer = transferOfStream(activeStream(camera));
  return {
    name: isPluggedIn ? nodeName(camera) : undefined,
    rows: [
      ['USB', identityFacts(camera.description).join(', ')],
      ['Link', [transfer, linkText(camera)].filter(Boolean).join(' at ')],
    ],
    findings: [...usbFindings(camera, { ...claim, fps }), ...twins],
    json: cameraJson(camera),
  };
}

export function showUsbText({ source: name, bytes }: UsbTextFailure, asJson: boolean): void {
  const cameras = camerasInText(decodeText(bytes), name);
  const findings = cameras.flatMap((camera) => usbFindings(camera)).map(findingJson);
  if (asJson) printJson({ kind: 'lsusb', name, cameras: cameras.map(cameraJson), findings });
  else printCameras(cameras);
}
