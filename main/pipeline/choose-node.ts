/** The video node that the user means, among those of some media devices. */
import { nodeText } from '../../core/diagnosis/pipeline/subject';
import { Failure } from '../../core/model/failure';
import { captureNodes, isNamed } from '../../core/pipeline/paths';
import type { MediaDevice } from './media-device';

const MOST_NAMED = 12;

export function chooseNode(devices: readonly MediaDevice[], name?: string): { device: MediaDevice; focus: number } {
  const all = devices.flatMap((device) => captureNodes(device.described()).map((entity) => ({ device, entity })));
  const meant = all.filter(({ device, entity }) =>
    name === undefined ? (device.focus ?? entity.id) === entity.id : isNamed(entity, name),
  );
  if (meant.length === 1) return { device: meant[0].device, focus: meant[0].entity.id };
  if (all.length === 0)
    throw new Failure('not-found', 'No media device has a node to capture from', 'see "planescope graph"');
  const choices = all.slice(0, MOST_NAMED).map(({ entity }) => nodeText(entity));
  const cause = name === undefined ? 'One video node must be named' : `There is no capture node ${name}`;
  throw new Failure('usage', cause, `choose from ${choices.join(', ')}`);
}
