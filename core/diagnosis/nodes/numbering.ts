/** What is worth knowing about the video nodes themselves. */
import { finding, type Finding } from '../../model/finding';
import type { NodeEntry, UsbSummary } from '../../model/nodes';
import type { DeviceEntry } from '../../model/source';

/** Intel's image processors make up to dozens of nodes, none of which gives a picture by itself. */
export function rawSensorFindings({ driver, card }: Pick<DeviceEntry, 'driver' | 'card'>): Finding[] {
  // A loopback node that a relay feeds is often named after the processor, and does give pictures.
  const name = /loopback|uvcvideo/.test(driver) ? undefined : /ipu[367]/i.exec(`${driver} ${card}`)?.[0];
  if (!name) return [];
  const message = `This is an Intel ${name.toUpperCase()}, not a USB webcam: its nodes carry a MIPI sensor's raw data, and only once its media pipeline is set up.`;
  const remedies = [{ text: 'use the camera through libcamera', command: 'cam --list' }];
  return [finding('note', 'raw-sensor', message, { cause: 'pipeline', remedies })];
}

const modelOf = ({ vendorId, productId }: UsbSummary): string => `${vendorId}:${productId}`;
const areTwins = (a: UsbSummary, b: UsbSummary): boolean => modelOf(a) === modelOf(b) && a.serial === b.serial;
const inWords = (items: readonly string[]): string => items.join(', ').replace(/, ([^,]*)$/, ' and $1');

/** Whether the nodes' numbers can be relied on. With `path`, only what concerns that node's camera. */
export function numberingFindings(entries: readonly NodeEntry[], path?: string): Finding[] {
  const nodes = entries.flatMap(({ path: node, usb }) => (usb ? [{ ...usb, node }] : []));
  const cameras = nodes.filter(({ port }, index) => nodes.findIndex((other) => other.port === port) === index);
  const ownPort = nodes.find(({ node }) => node === path)?.port;
  if (cameras.length < 2 || (path && !ownPort)) return [];

  const sets = cameras
    .map((camera) => cameras.filter((other) => areTwins(camera, other)))
    .filter((twins, index) => twins.length > 1 && twins[0] === cameras[index])
    .filter((twins) => !path || twins.some(({ port }) => port === ownPort));
  if (sets.length === 0) {
    const message =
      'Several cameras are plugged in. Their nodes are numbered in the order in which they are found, which can change at each boot.';
    const remedies = [{ text: 'name each by its link in /dev/v4l/by-id' }];
    return [finding('note', 'several-cameras', message, { remedies })];
  }
  return sets.map((twins) => {
    const alike = twins[0].serial ? 'the same serial number' : 'no serial number';
    const names = inWords(twins.map(({ node }) => node));
    const message = `${names} are the same model (${modelOf(twins[0])}) with ${alike}, so they can swap their numbers, and /dev/v4l/by-id cannot tell them apart.`;
    const remedies = [{ text: 'name each by its link in /dev/v4l/by-path, which follows the socket' }];
    return finding('note', 'twin-cameras', message, { remedies });
  });
}
