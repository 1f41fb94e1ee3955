/** The controls' values as they were at each frame. */
import { attempt } from '../../../core/model/failure';
import type { ControlValues } from '../../../core/model/source';
import type { Camera } from '../../sources/camera/camera';
import { isCamera } from '../../sources/open';
import type { ControlNote, Source } from '../../sources/source';

export interface ControlTrack {
  /** Every control that will have a value. Empty until they have been listed. */
  all(): ControlValues;
  /** Frames are asked for in order. */
  at(index: number): ControlValues;
  /** Resolves once a camera's have been listed. */
  listed(): Promise<unknown>;
}

function recordedControls(notes: readonly ControlNote[]): ControlTrack {
  const all = Object.fromEntries(notes.flatMap(({ values }) => Object.entries(values).filter(([, is]) => is !== null)));
  let current: ControlValues = {};
  let next = 0;
  return {
    all: () => all,
    at(index) {
      // A webcam's first list is made after its first frame, but holds from the start.
      for (; next < notes.length && (next === 0 || notes[next].frame <= index); next++)
        current = { ...current, ...notes[next].values };
      return current;
    },
    listed: () => Promise.resolve(),
  };
}

function liveControls(camera: Camera): ControlTrack {
  let listing: Promise<unknown> | undefined;
  let isListed = false;
  const all = (): ControlValues =>
    Object.fromEntries(isListed ? camera.knownControls.map(({ name, value }) => [name, value]) : []);
  return {
    all,
    at() {
      // Not before the first frame, since a control that hangs would hold up a webcam's start.
      listing ??= attempt(() => camera.useControls((board) => board.list())).then(() => (isListed = true));
      return all();
    },
    listed: () => listing ?? Promise.resolve(),
  };
}

export function controlTrack(source: Source): ControlTrack {
  if (isCamera(source)) return liveControls(source);
  return recordedControls(source.isLive ? [] : (source.controlNotes?.() ?? []));
}
