/** Whether the nodes' numbers can be relied on. */
import { finding, type Finding } from '../../model/finding';
import type { UsbSummary } from '../../model/nodes';
import type { Check } from '../check';
import type { NodeListSubject } from './subject';

const modelOf = ({ vendorId, productId }: UsbSummary): string => `${vendorId}:${productId}`;
const areTwins = (a: UsbSummary, b: UsbSummary): boolean => modelOf(a) === modelOf(b) && a.serial === b.serial;
const inWords = (items: readonly string[]): string => items.join(', ').replace(/, ([^,]*)$/, ' and $1');

function numberingFindings({ entries, path }: NodeListSubject): Finding[] {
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

export const numberingCheck: Check<NodeListSubject> = {
  codes: {
    'several-cameras':
      'With several cameras, `/dev/video0` may be another one after the next boot. Use `/dev/v4l/by-id`.',
    'twin-cameras':
      'Two cameras have the same ids and serial number, so even `by-id` cannot tell them apart. Use `/dev/v4l/by-path`.',
  },
  run: numberingFindings,
};
