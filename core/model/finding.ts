import type { ReadingChanges } from './reading';

export type Severity = 'error' | 'warning' | 'note';

export const CAUSES = {
  exposure: 'the exposure',
  camera: 'the camera itself',
  'usb-loss': 'data lost on the USB link',
  'usb-bandwidth': 'too little USB bandwidth',
  'usb-link': 'the USB cable, socket or power',
  pipeline: 'the media pipeline',
  driver: 'the driver',
  host: 'this computer',
  network: 'the network',
  reading: 'the way the bytes are read',
} as const;

export type Cause = keyof typeof CAUSES;

/** Something to do about a finding. Planescope can apply `controls` and `mode` itself. */
export interface Remedy {
  /** An order in lower case with no full stop, like "try a shorter cable". It stands without the other members. */
  readonly text: string;
  readonly controls?: Readonly<Record<string, string>>;
  readonly mode?: { readonly format: string; readonly width: number; readonly height: number; readonly fps?: number };
  /** For a shell. It holds no text from a device. */
  readonly command?: string;
  /** Its text names a flag, for which the window has its view of the pipeline. */
  readonly configures?: boolean;
}

/** Something that is wrong with a frame, or worth knowing about it. The message gives the evidence. */
export interface Finding {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** Absent where the finding is a plain fact. */
  readonly confidence?: 'likely' | 'possible';
  /** The change of reading that mends it. */
  readonly mend?: ReadingChanges;
  /** Only where the evidence supports one. */
  readonly cause?: Cause;
  /** The causes that the evidence leaves open, where there is more than one. */
  readonly suspects?: readonly Cause[];
  /** Best first. */
  readonly remedies?: readonly Remedy[];
  /** How many frames it has struck. */
  readonly count?: number;
}

export const finding = (severity: Severity, code: string, message: string, more: Partial<Finding> = {}): Finding => ({
  code,
  severity,
  message,
  ...more,
});

/** Like "data lost on the USB link, or else the camera itself". Undefined where nothing is known. */
export function causeText({ cause, suspects = [] }: Finding): string | undefined {
  const others = suspects.filter((suspect) => suspect !== cause).map((suspect) => CAUSES[suspect]);
  if (cause) return [CAUSES[cause], ...others].join(', or else ');
  return others.length > 0 ? `not settled: ${others.join(', or ')}` : undefined;
}

export const remedyText = ({ text, command }: Remedy): string => (command ? `${text} (${command})` : text);

/** The message and its remedies as one paragraph. */
export function wholeMessage({ message, remedies = [] }: Finding): string {
  return remedies.length > 0 ? `${message} Try: ${remedies.map(remedyText).join('; or ')}.` : message;
}
