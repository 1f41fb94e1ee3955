/** The programs and libraries that Planescope calls on. */
import { finding, type Finding, type Remedy } from '../../model/finding';
import type { FfmpegFacts, System } from '../../model/system';
import type { Check } from '../check';

/** Builds from git have no number, and are taken to be new. */
const TOO_OLD_FFMPEG = /^n?([0-3]\.|4\.[0-3]\b)/;

/** Debian's name gives a command, where apt is the package manager. */
function install({ runtime }: System, debian: string, elsewhere = ''): Remedy[] {
  const hasApt = /debian|ubuntu|mint|raspbian|pop!_os/i.test(runtime.distribution ?? '');
  if (hasApt) return [{ text: 'install it', command: `sudo apt-get install ${debian}` }];
  return [{ text: `install the ${debian} package${elsewhere && ` (${elsewhere})`}` }];
}

function ffmpegFlaws({ version, complaint, missingCodecs }: FfmpegFacts): string | undefined {
  if (complaint) return `ffmpeg does not run (${complaint}), so the commands decode no video codec.`;
  if (TOO_OLD_FFMPEG.test(version ?? ''))
    return `ffmpeg ${version} is older than 4.4, and may not decode for Planescope.`;
  return missingCodecs.length > 0 ? `This ffmpeg has no decoder for ${missingCodecs.join(', ')}.` : undefined;
}

function ffmpegFindings(system: System): Finding[] {
  const { ffmpeg } = system.decoders;
  if (!ffmpeg) {
    const message =
      'ffmpeg is not installed, so the commands decode no H.264, HEVC or other video. Raw formats and MJPEG do not need it.';
    return [finding('warning', 'no-ffmpeg', message, { remedies: install(system, 'ffmpeg') })];
  }
  const flaw = ffmpegFlaws(ffmpeg);
  const remedies = [{ text: "put a full, current build first on the PATH (on Fedora, RPM Fusion's)" }];
  return flaw ? [finding('warning', 'unfit-ffmpeg', flaw, { remedies })] : [];
}

function helperFindings(system: System): Finding[] {
  const { libv4lconvert, liblzma, libzstd } = system.decoders;
  const helpers = [
    [
      libv4lconvert,
      'libv4lconvert',
      "five old webcams' formats",
      'libv4lconvert0',
      'libv4l on Fedora, v4l-utils on Arch',
    ],
    [liblzma, 'liblzma', '.xz files', 'liblzma5', 'xz-libs on Fedora, xz on Arch'],
    [libzstd, 'libzstd', '.zst files', 'libzstd1', 'libzstd on Fedora, zstd on Arch'],
    [
      system.ssh !== undefined,
      'ssh',
      "boards' cameras",
      'openssh-client',
      'openssh-clients on Fedora, openssh on Arch',
    ],
  ] as const;
  return helpers
    .filter(([isThere]) => isThere === false)
    .map(([, name, what, debian, elsewhere]) => {
      const remedies = install(system, debian, elsewhere);
      return finding('note', 'not-installed', `${name} is not installed, so ${what} cannot be read.`, { remedies });
    });
}

export const programsCheck: Check<System> = {
  codes: {
    'no-ffmpeg': 'ffmpeg is not on the `PATH`.',
    'unfit-ffmpeg': 'ffmpeg does not run, is older than 4.4, or lacks a decoder.',
    'not-installed': 'libv4lconvert, liblzma, libzstd or ssh is missing.',
  },
  run: (system) => [...ffmpegFindings(system), ...helperFindings(system)],
};
