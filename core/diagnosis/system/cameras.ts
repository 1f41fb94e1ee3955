/** What stands between this user and a camera. */
import { findingOf } from '../../model/failure';
import { finding, type Finding, type Remedy } from '../../model/finding';
import type { Permissions, System } from '../../model/system';
import type { Check } from '../check';

export const cameraNodes = ({ nodes }: Permissions): string[] =>
  nodes.filter(({ kind }) => kind === 'capture').map(({ path }) => path);

export const closedNodes = ({ nodes }: Permissions): Permissions['nodes'] => nodes.filter(({ problem }) => problem);

function waysToACamera({ isContainer, kernel }: System['runtime']): Remedy[] {
  return [
    ...(isContainer ? [{ text: 'pass the camera into this container, as with "--device /dev/video0"' }] : []),
    ...(/microsoft/i.test(kernel) ? [{ text: 'attach the camera to WSL, with "usbipd attach --wsl" in Windows' }] : []),
    { text: 'plug one in, and see what the kernel says of it', command: 'sudo dmesg | tail' },
    { text: "try a board's camera", command: 'planescope doctor ssh://HOST' },
    { text: 'see a diagnosis of the virtual camera', command: 'planescope check virtual:dim-light' },
  ];
}

/** A group or a udev rule mends all nodes at once, so one finding stands for all that fail alike. */
function closedNodeFindings(permissions: Permissions): Finding[] {
  const closed = closedNodes(permissions);
  const codes = new Set(closed.map(({ problem }) => problem?.code));
  return [...codes].map((code) => {
    const [first, ...others] = closed.filter(({ problem }) => problem?.code === code);
    const found = findingOf(first.problem!);
    const rest = others.length > 0 ? ` The same goes for ${others.map(({ path }) => path).join(', ')}.` : '';
    const hasJoined = code === 'forbidden' && permissions.videoGroup === 'next-login';
    const logIn = { text: 'log in again, since you joined the video group after this session began' };
    return { ...found, message: found.message + rest, remedies: hasJoined ? [logIn] : found.remedies };
  });
}

function cameraFindings({ runtime, permissions }: System): Finding[] {
  if (runtime.captureProblem) return [findingOf(runtime.captureProblem)];
  const closed = closedNodeFindings(permissions);
  if (cameraNodes(permissions).length > 0 || closedNodes(permissions).some(({ kind }) => kind === 'unavailable'))
    return closed;
  const others = permissions.nodes.map(({ path, kind }) => `${path} (${kind})`).join(', ');
  const message = `There is no camera: ${others ? `none of ${others} captures video` : 'there is no /dev/video node'}.`;
  return [finding('warning', 'no-camera', message, { remedies: waysToACamera(runtime) }), ...closed];
}

function groupFindings({ permissions }: System): Finding[] {
  const { videoGroup, nodes } = permissions;
  // Once there are nodes, opening them is the better test.
  if (nodes.length > 0 || (videoGroup !== 'not-member' && videoGroup !== 'next-login')) return [];
  const message =
    'This session is not in the video group. A desktop login is given its cameras anyway, but one over ssh is not.';
  const join = { text: 'join it, and log in again', command: 'sudo usermod -aG video $USER' };
  const remedies = [videoGroup === 'next-login' ? { text: 'log in again, since you have joined it' } : join];
  return [finding('note', 'video-group', message, { remedies })];
}

function logFindings({ permissions: { kernelLog }, runtime }: System): Finding[] {
  if (kernelLog === 'allowed' || runtime.platform !== 'linux') return [];
  const message = "The kernel's log cannot be read, so findings cannot quote the driver's own messages.";
  const allow = { text: 'let every user read it until the next boot', command: 'sudo sysctl kernel.dmesg_restrict=0' };
  const remedies = [runtime.isContainer ? { text: 'read "dmesg" on the host' } : allow];
  return [finding('note', 'no-kernel-log', message, { remedies })];
}

function usbmonFindings({ permissions: { usbmon }, runtime }: System): Finding[] {
  if (usbmon !== 'absent' || runtime.platform !== 'linux') return [];
  const message = 'There is no usbmon node. Only making a capture of the USB bus needs one.';
  const remedies = [
    { text: `load it${runtime.isContainer ? ', and capture, on the host' : ''}`, command: 'sudo modprobe usbmon' },
  ];
  return [finding('note', 'no-usbmon', message, { remedies })];
}

export const accessCheck: Check<System> = {
  codes: {
    'no-camera': 'No `/dev/video` node captures video.',
    'video-group': 'This session is not in the `video` group, which matters over ssh.',
    'no-kernel-log': "`/dev/kmsg` cannot be read, so findings lack the driver's messages.",
    'no-usbmon': 'The `usbmon` module is not loaded, so the USB bus cannot be captured.',
  },
  run: (system) => [cameraFindings, groupFindings, logFindings, usbmonFindings].flatMap((look) => look(system)),
};
