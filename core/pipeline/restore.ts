/** Puts a graph back as it was. */
import {
  endOf,
  entityOf,
  isSameLink,
  streamAt,
  type Entity,
  type Graph,
  type Pad,
  type PadStream,
  type Step,
} from './graph';
import { inFlowOrder } from './paths';
import { linkStep } from './relink';
import type { Rig } from './rig';

const isEqual = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function linkSteps(before: Graph, now: Graph): Step[] {
  const changed = before.links.filter(
    (link) => now.links.find((other) => isSameLink(link, other))?.enabled !== link.enabled,
  );
  const inOrder = changed.sort((a, b) => Number(a.enabled) - Number(b.enabled));
  return inOrder.map((link) => linkStep(link, link.enabled));
}

/** In the kernel's order: a sink's format, crop and scaling, and then a source's crop and format. */
function streamSteps(entity: Entity, pad: Pad, { stream, format, interval, crop, compose }: PadStream): Step[] {
  const end = endOf(entity, pad.index);
  const formatStep: Step = { kind: 'format', end, stream, format, interval };
  const selections = (['crop', 'compose'] as const).flatMap((target): Step[] => {
    const rect = { crop, compose }[target];
    return rect ? [{ kind: 'selection', end, stream, target, rect }] : [];
  });
  return pad.direction === 'sink' ? [formatStep, ...selections] : [...selections, formatStep];
}

function entitySteps(entity: Entity, now: Graph): Step[] {
  if (entity.video) {
    const isAsBefore = isEqual(entityOf(now, entity.id)?.video, entity.video);
    return isAsBefore ? [] : [{ kind: 'video', entity: entity.id, format: entity.video }];
  }
  const pads = entity.pads.toSorted((a, b) => a.direction.localeCompare(b.direction));
  const isAsBefore = (pad: Pad): boolean =>
    pad.streams.every((each) => isEqual(each, streamAt(now, endOf(entity, pad.index), each.stream)));
  if (pads.every(isAsBefore)) return [];
  return pads.flatMap((pad) => pad.streams.flatMap((each) => streamSteps(entity, pad, each)));
}

/** Gives the names of the entities that would not go back. */
export function restore(rig: Rig, before: Graph): string[] {
  let now = rig.read();
  for (const step of linkSteps(before, now)) rig.apply(step);
  const entities = inFlowOrder(before);
  for (const entity of entities) {
    const steps = entitySteps(entity, now);
    for (const step of steps) rig.apply(step);
    // Setting one pad can change others.
    if (steps.length > 0) now = rig.read();
  }
  return entities.filter((entity) => entitySteps(entity, now).length > 0).map(({ name }) => name);
}
