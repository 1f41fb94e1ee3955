/** Looks at this computer. It changes nothing, and fetches nothing. */
import { existsSync } from 'node:fs';
import { release } from 'node:os';
import { systemReport, type SystemReport } from '../../../../core/diagnosis/system/report';
import { noNodeCheck } from '../../../../core/diagnosis/usb/no-node';
import { attempt, type Problem } from '../../../../core/model/failure';
import type { Finding } from '../../../../core/model/finding';
import type { Decoders, Runtime, WindowFacts } from '../../../../core/model/system';
import { cameraName, idsText } from '../../../../core/usb/names';
import { systemKernel } from '../../../../native/ffi/system';
import { textAt } from '../../../../native/usb/attributes';
import { listUsbCameras } from '../../../../native/usb/sysfs';
import { version } from '../../../../package.json';
import { displays } from '../../../window/displays';
import { permissionsOf } from './permissions';
import { ffmpegFacts, sshVersion } from './programs';

function runtimeOf(captureProblem: Problem | undefined): Runtime {
  return {
    planescope: version,
    node: process.versions.node,
    platform: process.platform,
    architecture: process.arch,
    kernel: release(),
    distribution: /^PRETTY_NAME="?([^"\n]+)/m.exec(textAt('/etc/os-release') ?? '')?.[1],
    isContainer: ['/.dockerenv', '/run/.containerenv'].some((path) => existsSync(path)),
    captureProblem,
  };
}

async function libraries(): Promise<Omit<Decoders, 'ffmpeg'>> {
  const { canLoad } = await import('../../../../native/ffi/libraries');
  return {
    libv4lconvert: canLoad('libv4lconvert.so.0'),
    liblzma: canLoad('liblzma.so.5'),
    libzstd: canLoad('libzstd.so.1'),
  };
}

function camerasWithNoNode(): Finding[] {
  return listUsbCameras().flatMap((camera) => {
    const name = `${cameraName(camera.description)} (${idsText(camera.description)}, port ${camera.link.port})`;
    return noNodeCheck.run(camera).map((found) => ({ ...found, message: `${name}: ${found.message}` }));
  });
}

export async function examineSystem(window: WindowFacts): Promise<SystemReport> {
  const reached = await attempt(systemKernel);
  const kernel = 'value' in reached ? reached.value : undefined;
  const system = {
    runtime: runtimeOf('problem' in reached ? reached.problem : undefined),
    window,
    displays: displays(),
    decoders: { ffmpeg: ffmpegFacts(), ...(kernel && (await libraries())) },
    permissions: permissionsOf(kernel),
    ssh: sshVersion(),
  };
  return systemReport(system, camerasWithNoNode());
}
