import { statSync } from 'node:fs';
import { Failure } from '../../core/model/failure';
import { isVirtual } from '../../core/patterns/virtual-faults';
import type { Settings } from '../storage/settings';

const DEVICE_PATH = /^\/dev\/(video|media|v4l-subdev)\d+$/;
const BOARD_PATH = /^ssh:\/\/[^/]+(\/dev\/.+)?$/;
const RECENT_FILES = 12;

export const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/** The files that the user has chosen. Beside devices, they are all that the page may name. */
export class ChosenFiles {
  private readonly allowed = new Set<string>();

  constructor(private readonly settings: Settings) {}

  /** Gives them in the order of their numbers. */
  allow(paths: readonly string[]): string[] {
    for (const path of paths) this.allowed.add(path);
    return [...paths].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  }

  check(path: string): string {
    if (this.allowed.has(path) || DEVICE_PATH.test(path) || BOARD_PATH.test(path) || isVirtual(path)) return path;
    throw new Failure(
      'forbidden',
      `${path} was not chosen in this window`,
      'open it from the File menu, or drop it here',
    );
  }

  recent(): string[] {
    const remembered = this.settings.current.files.map(({ path }) => path);
    const paths = remembered.slice(0, RECENT_FILES).filter(isFile);
    this.allow(paths);
    return paths;
  }
}
