/** The camera and the system, as lines of a bug report. A serial number is left out. */
import { speedText } from '../../usb/bandwidth';
import { streamOf } from '../stream/clues';
import type { DoctorReport } from './report';

export const cameraName = ({ device, evidence }: DoctorReport): string =>
  evidence.usb?.description.product ?? device.card;

export function factsOf(report: DoctorReport): [name: string, value: string][] {
  const { device, evidence } = report;
  const { description, link } = evidence.usb ?? {};
  const parameters = Object.entries(evidence.parameters ?? {}).map(([name, value]) => `${name}=${value}`);
  const hubs = link?.hubs.map(({ name, speed }) => `through ${name} (${speedText(speed)})`) ?? [];
  const listed = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(', ');
  const facts: [string, string][] = [
    ['Camera', listed(cameraName(report), description?.manufacturer)],
    ['Node', listed(device.path, device.bus)],
    [
      'USB identity',
      description
        ? listed(
            `${description.vendorId}:${description.productId}`,
            description.release && `firmware ${description.release}`,
            description.uvcVersion && `UVC ${description.uvcVersion}`,
          )
        : '',
    ],
    ['USB link', link ? listed(speedText(link.speed), streamOf(evidence)?.transfer, `port ${link.port}`, ...hubs) : ''],
    ['Driver', listed(device.driver, `Linux ${device.kernel}`)],
    ['Driver parameters', parameters.join(' ')],
  ];
  return facts.filter(([, value]) => value !== '');
}
