/** Nodes that look like a webcam and are not. */
import { finding, type Finding } from '../../model/finding';
import type { Check } from '../check';
import type { NodeSubject } from './subject';

/** Intel's image processors make up to dozens of nodes, none of which gives a picture by itself. */
function rawSensorFindings({ driver, card }: NodeSubject): Finding[] {
  // A loopback node that a relay feeds is often named after the processor, and does give pictures.
  const name = /loopback|uvcvideo/.test(driver) ? undefined : /ipu[367]/i.exec(`${driver} ${card}`)?.[0];
  if (!name) return [];
  const message = `This is an Intel ${name.toUpperCase()}, not a USB webcam: its nodes carry a MIPI sensor's raw data, and only once its media pipeline is set up.`;
  const remedies = [{ text: 'use the camera through libcamera', command: 'cam --list' }];
  return [finding('note', 'raw-sensor', message, { cause: 'pipeline', remedies })];
}

export const rawSensorCheck: Check<NodeSubject> = {
  codes: {
    'raw-sensor':
      "The node is an Intel IPU's, which carries a MIPI sensor's raw data and gives no picture by itself. Use libcamera.",
  },
  run: rawSensorFindings,
};
