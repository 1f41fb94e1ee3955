/** The doctor's report on this computer. */
import { byteSize } from '../../common/numbers';
import type { Finding } from '../../model/finding';
import type { Decoders, Display, Permissions, System, WindowFacts } from '../../model/system';
import { inOrder } from '../order';
import { cameraNodes, closedNodes } from './cameras';
import { systemFindings } from './checks';

export interface SystemReport {
  readonly system: System;
  readonly findings: readonly Finding[];
  readonly verdict: string;
}

type Fact = [name: string, value: string];

const ORIGINS = {
  package: "the package's own",
  override: 'from ELECTRON_OVERRIDE_DIST_PATH',
  official: 'the official download',
  path: 'from the PATH',
  'stand-in': 'the third-party stand-in',
};
const VIDEO_GROUP = {
  root: 'not needed by root',
  member: 'a member',
  'next-login': 'a member from the next login',
  'not-member': 'not a member',
  absent: 'there is none',
};
const ACCESS = { allowed: 'readable', forbidden: 'not readable by this user', absent: 'absent' };
const MISSING = 'not installed';

const electronText = ({ electron }: WindowFacts): string =>
  electron ? `${electron.version ?? 'of unknown version'}, ${ORIGINS[electron.origin]}` : 'none';

const displayText = ({ kind, name, hasSocket }: Display): string =>
  `${kind} ${name}${hasSocket === false ? ' (no server)' : ''}`;

function decoderFacts({ ffmpeg, libv4lconvert, liblzma, libzstd }: Decoders): Fact[] {
  const libraries = Object.entries({ libv4lconvert, liblzma, libzstd }).map(([name, isThere]): Fact => [
    name,
    isThere === undefined ? 'unknown' : isThere ? 'installed' : MISSING,
  ]);
  const working = ffmpeg && !ffmpeg.complaint && `${ffmpeg.version}: ${ffmpeg.codecs.join(', ')}`;
  return [
    ['Built in', 'raw formats, JPEG and most vendor codecs'],
    ['ffmpeg', working || (ffmpeg ? 'does not run' : MISSING)],
    ...libraries,
  ];
}

function permissionFacts(permissions: Permissions): Fact[] {
  const { videoGroup, nodes, sharedMemoryBytes, kernelLog, usbmon } = permissions;
  const closed = closedNodes(permissions).length;
  return [
    ['video group', VIDEO_GROUP[videoGroup]],
    ['Device nodes', nodes.length > 0 ? `${nodes.length - closed} of ${nodes.length} can be opened` : 'none'],
    ['/dev/shm', sharedMemoryBytes === undefined ? 'not writable' : `${byteSize(sharedMemoryBytes)} free`],
    ['Kernel log', ACCESS[kernelLog]],
    ['usbmon', ACCESS[usbmon]],
  ];
}

export function systemFacts({
  runtime,
  window,
  displays,
  decoders,
  permissions,
  ssh,
}: System): [heading: string, Fact[]][] {
  const where = [
    runtime.distribution ?? runtime.platform,
    runtime.architecture,
    runtime.isContainer && 'in a container',
  ];
  const runtimeFacts: Fact[] = [
    ['Planescope', runtime.planescope],
    ['Node', runtime.node],
    ['Electron', electronText(window)],
    ['System', where.filter(Boolean).join(', ')],
    ['Kernel', runtime.kernel],
    ['Display', displays.map(displayText).join(', ') || 'none'],
    ['ssh', ssh ?? MISSING],
  ];
  return [
    ['Runtime', runtimeFacts],
    ['Decoders', decoderFacts(decoders)],
    ['Permissions', permissionFacts(permissions)],
  ];
}

function verdictOf({ runtime, permissions }: System, ofUsb: readonly Finding[]): string {
  const cameras = cameraNodes(permissions);
  if (cameras.length > 0) return `No camera was tried; "planescope doctor ${cameras[0]}" does that.`;
  const rest = 'Files, recordings and the virtual camera can still be used.';
  if (runtime.captureProblem) return `No camera can be used here. ${rest}`;
  if (closedNodes(permissions).length > 0) return `No camera could be opened. ${rest}`;
  return `${ofUsb.length > 0 ? 'A camera is plugged in, but has no video node' : 'There is no camera to try'}. ${rest}`;
}

/** `ofUsb` is what was found of USB cameras that have no node. It says more than that there is no camera. */
export function systemReport(system: System, ofUsb: readonly Finding[] = []): SystemReport {
  const own = systemFindings(system).filter(({ code }) => code !== 'no-camera' || ofUsb.length === 0);
  return { system, findings: inOrder([...ofUsb, ...own]), verdict: verdictOf(system, ofUsb) };
}
