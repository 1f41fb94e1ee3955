import { Camera } from '../../main/sources/camera/camera';
import { scriptedDevice, scriptedKernel } from './scripted-device';

export const frameOf = (length, members) => ({ planes: [{ data: new Uint8Array(length).fill(128) }], ...members });

export function scriptedCamera(script) {
  const device = scriptedDevice(script);
  return { ...device, camera: new Camera(scriptedKernel({ '/dev/video0': device }), '/dev/video0') };
}
