/** The displays that the environment names. Nothing connects to them. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Display } from '../../core/model/system';
import { textAt } from '../../native/usb/attributes';

/** An X server may have only an abstract socket, which is in no folder. */
function hasXSocket(name: string): boolean | undefined {
  const number = /^(?:unix)?:(\d+)/.exec(name)?.[1];
  if (!number) return undefined;
  const path = `/tmp/.X11-unix/X${number}`;
  return existsSync(path) || `${textAt('/proc/net/unix')}\n`.includes(`@${path}\n`);
}

export function displays(): Display[] {
  const { DISPLAY: x11, WAYLAND_DISPLAY: wayland, XDG_RUNTIME_DIR: runtime = '/' } = process.env;
  const found: Display[] = [];
  if (wayland) found.push({ kind: 'Wayland', name: wayland, hasSocket: existsSync(resolve(runtime, wayland)) });
  if (x11) found.push({ kind: 'X11', name: x11, hasSocket: hasXSocket(x11) });
  return found;
}

/**
 * Left alone, Electron before 38 always takes X11, and later ones go by XDG_SESSION_TYPE. Either may name a display
 * that is not there, as on a board's Weston, or in a container that was given one socket.
 */
export function displaySwitches(named: readonly Display[]): string[] {
  const present = named.filter(({ hasSocket }) => hasSocket !== false);
  const choices = present.length > 0 ? present : named;
  return choices.length === 1 ? [`--ozone-platform=${choices[0].kind.toLowerCase()}`] : [];
}
