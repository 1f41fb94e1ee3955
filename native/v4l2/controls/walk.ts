/** Finds a node's controls, and steps past any that fail. */
import { STANDARD_CONTROLS } from '../../../core/model/standard-controls';
import { times } from '../../../core/common/numbers';
import type { Handle } from '../device';
import { V4L2, type Answer } from '../videodev';
import { controlErrno, isWebcam, TIMED_OUT } from './trouble';

export type Query = Answer<'QUERY_EXT_CTRL'>;

/** A control that is there, but could not be queried. */
export interface Unanswered {
  readonly id: number;
  readonly errno: string;
}

type Found = Query | Unanswered;
type Ask = (handle: Handle, id: number) => Promise<Query | undefined>;

const MOST_CONTROLS = 2048;
const IDS_TRIED = 64;
const OLD_STANDARD_IDS = 48;
/** The low bits of the id that stands for a failing control that could not be found. */
export const END_OF_CLASS = 0xffff;
const CAMERA_CLASS_BASE = 0x9a0900;
const NEXT = V4L2.CTRL_FLAG_NEXT_CTRL;

const newQuery: Ask = (handle, id) => handle.optionalLater('QUERY_EXT_CTRL', { id: id >>> 0 });

const oldQuery: Ask = async (handle, id) => {
  const old = await handle.optionalLater('QUERYCTRL', { id: id >>> 0 });
  if (!old) return undefined;
  return {
    ...old,
    minimum: BigInt(old.minimum),
    maximum: BigInt(old.maximum),
    step: BigInt(old.step),
    default_value: BigInt(old.default_value),
    elem_size: 4,
    elems: 1,
    nr_of_dims: 0,
  };
};

/** Undefined if there is no such control. */
export async function queryOne(handle: Handle, id: number): Promise<Found | undefined> {
  try {
    return (await newQuery(handle, id)) ?? (await oldQuery(handle, id));
  } catch (error) {
    return { id, errno: controlErrno(error) };
  }
}

/** Asks for a control's events. It succeeds only if the control exists, and sends nothing to the hardware. */
export async function subscribe(handle: Handle, id: number): Promise<boolean> {
  try {
    await handle.later('SUBSCRIBE_EVENT', { type: V4L2.EVENT_CTRL, id });
    return true;
  } catch (error) {
    controlErrno(error);
    return false;
  }
}

function likelyIdsAfter(after: number): number[] {
  const starts = [after + 1, V4L2.CID_BASE, CAMERA_CLASS_BASE];
  const ids = starts.flatMap((start) => times(IDS_TRIED, (step) => start + step));
  return [...new Set(ids)].filter((id) => id > after).sort((a, b) => a - b);
}

async function firstExisting(handle: Handle, ids: readonly number[]): Promise<number | undefined> {
  for (const id of ids) if (await subscribe(handle, id)) return id;
  return undefined;
}

/** The failed ioctl does not give the id back, so the likely ones are tried in turn. */
async function culpritAfter(handle: Handle, after: number, errno: string): Promise<Found> {
  const ids = likelyIdsAfter(after);
  // Asking again would cost the same wait again.
  const silent = errno === TIMED_OUT ? await firstExisting(handle, ids) : undefined;
  if (silent !== undefined) return { id: silent, errno };
  for (const id of ids) {
    const found = await queryOne(handle, id);
    if (found) return found;
  }
  return { id: after | END_OF_CLASS, errno };
}

/** uvcvideo gives EINVAL for the end of the list, and also when a camera calls a request invalid. */
async function culpritAtEnd(handle: Handle, after: number): Promise<Unanswered | undefined> {
  if (!isWebcam(handle)) return undefined;
  const ids = STANDARD_CONTROLS.map(({ id }) => id).filter((id) => id > after);
  const id = await firstExisting(handle, ids);
  return id === undefined ? undefined : { id, errno: 'EINVAL' };
}

async function* walkByNext(handle: Handle, ask: Ask, flags: number): AsyncGenerator<Found> {
  let after = 0;
  for (let count = 0; count < MOST_CONTROLS; count++) {
    let found: Found | undefined;
    try {
      found = (await ask(handle, after | flags)) ?? (await culpritAtEnd(handle, after));
    } catch (error) {
      found = await culpritAfter(handle, after, controlErrno(error));
    }
    if (!found || found.id === after) return;
    yield found;
    after = found.id;
  }
}

/** For drivers from before the NEXT flag. */
async function* walkByNumber(handle: Handle): AsyncGenerator<Found> {
  for (let step = 0; step < OLD_STANDARD_IDS; step++) {
    const found = await queryOne(handle, V4L2.CID_BASE + step);
    if (found) yield found;
  }
  for (let step = 0; step < IDS_TRIED; step++) {
    const found = await queryOne(handle, V4L2.CID_PRIVATE_BASE + step);
    if (!found) return;
    yield found;
  }
}

export async function* walkControls(handle: Handle): AsyncGenerator<Found> {
  const ways = [
    walkByNext(handle, newQuery, NEXT | V4L2.CTRL_FLAG_NEXT_COMPOUND),
    walkByNext(handle, oldQuery, NEXT),
    walkByNumber(handle),
  ];
  for (const way of ways) {
    let isAnswered = false;
    for await (const found of way) {
      isAnswered = true;
      yield found;
    }
    if (isAnswered) return;
  }
}
