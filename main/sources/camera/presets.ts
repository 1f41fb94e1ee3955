/** Puts a camera's controls as the user wants them whenever it is opened. */
import type { Assignment } from '../../../native/v4l2/controls/board';
import { presetKey, Settings } from '../../storage/settings';
import type { Camera } from './camera';

export interface ControlRequest {
  /** False for none. Left out, it is the camera's automatic one, if it has one. */
  readonly preset?: string | false;
  readonly assignments?: readonly Assignment[];
}

/** Gives remarks for the user. */
export async function setUpControls(
  camera: Camera,
  { preset, assignments = [] }: ControlRequest = {},
): Promise<string[]> {
  const settings = preset === false ? undefined : new Settings();
  const key = presetKey(camera.device.identity);
  const name = preset ?? settings?.automaticPreset(key);
  const remarks = settings?.notice ? [settings.notice] : [];
  if (settings && name) {
    const values = settings.preset(key, name);
    const refused = await camera.useControls((board) => board.apply(values));
    if (preset === undefined) remarks.push(`Applied this camera's preset "${name}".`);
    if (refused.length > 0) remarks.push(`The driver would not take: ${refused.join(', ')}.`);
  }
  if (assignments.length > 0) remarks.push(...(await camera.useControls((board) => board.assign(assignments))));
  return remarks;
}
