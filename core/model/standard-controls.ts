/** The controls of webcams, by V4L2's ids. Their names have changed between kernels, and their ids have not. */
import type { Control } from './source';

export const ControlId = {
  autoWhiteBalance: 0x98090c,
  autoGain: 0x980912,
  powerLineFrequency: 0x980918,
  autoHue: 0x980919,
  autoExposure: 0x9a0901,
  /** In units of 100 µs. */
  exposureTime: 0x9a0902,
  dynamicFramerate: 0x9a0903,
  autoFocus: 0x9a090c,
} as const;

export const ExposureMode = { automatic: 0, manual: 1, shutterPriority: 2, aperturePriority: 3 } as const;

interface StandardControl {
  readonly id: number;
  readonly label: string;
  /** The automatic mode that takes it over, and the value of that which hands it back. */
  readonly governor?: { readonly id: number; readonly manual: number };
}

const BY_WHITE_BALANCE = { id: ControlId.autoWhiteBalance, manual: 0 };

/** In order of id. A control that cannot be queried does not give its name, so these stand in. */
export const STANDARD_CONTROLS: readonly StandardControl[] = [
  { id: 0x980900, label: 'Brightness' },
  { id: 0x980901, label: 'Contrast' },
  { id: 0x980902, label: 'Saturation' },
  { id: 0x980903, label: 'Hue', governor: { id: ControlId.autoHue, manual: 0 } },
  { id: ControlId.autoWhiteBalance, label: 'White Balance, Automatic' },
  { id: 0x98090e, label: 'Red Balance', governor: BY_WHITE_BALANCE },
  { id: 0x98090f, label: 'Blue Balance', governor: BY_WHITE_BALANCE },
  { id: 0x980910, label: 'Gamma' },
  { id: 0x980911, label: 'Exposure' },
  { id: ControlId.autoGain, label: 'Gain, Automatic' },
  { id: 0x980913, label: 'Gain' },
  { id: 0x980914, label: 'Horizontal Flip' },
  { id: 0x980915, label: 'Vertical Flip' },
  { id: ControlId.powerLineFrequency, label: 'Power Line Frequency' },
  { id: ControlId.autoHue, label: 'Hue, Automatic' },
  { id: 0x98091a, label: 'White Balance Temperature', governor: BY_WHITE_BALANCE },
  { id: 0x98091b, label: 'Sharpness' },
  { id: 0x98091c, label: 'Backlight Compensation' },
  { id: ControlId.autoExposure, label: 'Auto Exposure' },
  {
    id: ControlId.exposureTime,
    label: 'Exposure Time, Absolute',
    governor: { id: ControlId.autoExposure, manual: ExposureMode.manual },
  },
  { id: ControlId.dynamicFramerate, label: 'Exposure, Dynamic Framerate' },
  { id: 0x9a0904, label: 'Pan, Relative' },
  { id: 0x9a0905, label: 'Tilt, Relative' },
  { id: 0x9a0906, label: 'Pan, Reset' },
  { id: 0x9a0907, label: 'Tilt, Reset' },
  { id: 0x9a0908, label: 'Pan, Absolute' },
  { id: 0x9a0909, label: 'Tilt, Absolute' },
  { id: 0x9a090a, label: 'Focus, Absolute', governor: { id: ControlId.autoFocus, manual: 0 } },
  { id: 0x9a090b, label: 'Focus, Relative' },
  { id: ControlId.autoFocus, label: 'Focus, Automatic Continuous' },
  { id: 0x9a090d, label: 'Zoom, Absolute' },
  { id: 0x9a090e, label: 'Zoom, Relative' },
  { id: 0x9a090f, label: 'Zoom, Continuous' },
  { id: 0x9a0910, label: 'Privacy' },
  { id: 0x9a0911, label: 'Iris, Absolute' },
  { id: 0x9a0912, label: 'Iris, Relative' },
  { id: 0x9a0920, label: 'Pan, Speed' },
  { id: 0x9a0921, label: 'Tilt, Speed' },
];

export const standardControl = (id: number): StandardControl | undefined =>
  STANDARD_CONTROLS.find((control) => control.id === id);

/** As `v4l2-ctl` spells it. */
export const controlName = (label: string): string =>
  label
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '_')
    .replace(/^_|_$/g, '');

const isStorable = ({ type, flags, value }: Control): boolean =>
  value !== null &&
  typeof value !== 'object' &&
  type !== 'button' &&
  !flags.some((flag) => ['read-only', 'write-only', 'volatile'].includes(flag));

export const storedValues = (controls: readonly Control[]): Record<string, string> =>
  Object.fromEntries(controls.filter(isStorable).map(({ name, value }) => [name, String(value)]));

export const defaultValues = (controls: readonly Control[]): Record<string, string> =>
  Object.fromEntries(
    controls
      .filter((control) => isStorable(control) && control.type !== 'str')
      .map((control) => [control.name, String(control.default)]),
  );
