/** What this computer offers Planescope. Plain data, which `doctor --json` prints as `system`. */
import type { Problem } from './failure';

export interface Runtime {
  readonly planescope: string;
  readonly node: string;
  readonly platform: string;
  readonly architecture: string;
  readonly kernel: string;
  readonly distribution?: string;
  readonly isContainer: boolean;
  /** Why no system call can be made, and so no camera opened. */
  readonly captureProblem?: Problem;
}

export interface ElectronFacts {
  readonly executable: string;
  readonly version?: string;
  readonly origin: 'package' | 'override' | 'official' | 'path' | 'stand-in';
}

export interface WindowFacts {
  readonly electron?: ElectronFacts;
  /** What is wrong with the user's own Electrons. */
  readonly flaws: readonly string[];
  /** `note` is the file that keeps the download from being tried again today. */
  readonly failedDownload?: { readonly reason: string; readonly note: string };
  readonly missingPackages?: { readonly names: readonly string[]; readonly command: string };
  /** Chromium's helper, where it must be made set-uid before the window will start. */
  readonly sandboxHelper?: string;
}

export interface Display {
  readonly kind: 'X11' | 'Wayland';
  readonly name: string;
  /** Undefined for one on the network. */
  readonly hasSocket?: boolean;
}

export interface FfmpegFacts {
  readonly version?: string;
  /** What it said, if it would not run. */
  readonly complaint?: string;
  readonly codecs: readonly string[];
  readonly missingCodecs: readonly string[];
}

export interface Decoders {
  readonly ffmpeg?: FfmpegFacts;
  /** These are undefined where no library can be loaded at all. */
  readonly libv4lconvert?: boolean;
  readonly liblzma?: boolean;
  readonly libzstd?: boolean;
}

export type Access = 'allowed' | 'forbidden' | 'absent';

export interface Permissions {
  /** `next-login`: the user has been added, but not yet in this session. */
  readonly videoGroup: 'root' | 'member' | 'next-login' | 'not-member' | 'absent';
  /** Every video, media and sub-device node. */
  readonly nodes: readonly { readonly path: string; readonly kind: string; readonly problem?: Problem }[];
  /** What is free in /dev/shm. Undefined if it cannot be written. */
  readonly sharedMemoryBytes?: number;
  readonly kernelLog: Access;
  readonly usbmon: Access;
}

export interface System {
  readonly runtime: Runtime;
  readonly window: WindowFacts;
  readonly displays: readonly Display[];
  readonly decoders: Decoders;
  readonly permissions: Permissions;
  /** Its version. */
  readonly ssh?: string;
}
