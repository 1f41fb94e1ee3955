/** What falsifies any measurement. Each one's own findings are in a file beside this. */
import { counted } from '../../common/numbers';
import type { Circumstances, Measurement } from '../../measure/measurement';
import type { ControlFact } from '../../model/evidence';
import { failureFrom, type Failure } from '../../model/failure';
import { finding, type Finding } from '../../model/finding';
import { ControlId, ExposureMode } from '../../model/standard-controls';
import type { Codes } from '../check';

export const CONDITION_CODES: Codes = {
  'automatic-mode':
    'The camera sets its own exposure, gain, white balance or focus, which the measurement needs fixed.',
  'processed-data':
    'The frames are not raw, so the figures describe the whole camera, with its gamma, denoising, sharpening or compression.',
  'frames-left-out': 'Damaged frames, or those after a change of format or size, were not measured.',
};

/** Each control with its manual value. */
const GOVERNORS: Readonly<Record<Measurement['fixed'][number], readonly (readonly [id: number, manual: number])[]>> = {
  exposure: [
    [ControlId.autoExposure, ExposureMode.manual],
    [ControlId.autoGain, 0],
  ],
  'white balance': [[ControlId.autoWhiteBalance, 0]],
  focus: [[ControlId.autoFocus, 0]],
};

/** Where a number would mislead. `remedy` is an order in lower case. */
export const cannotMeasure = (message: string, remedy: string): Failure =>
  failureFrom('cannot-measure', finding('error', 'cannot-measure', message, { remedies: [{ text: remedy }] }));

function automaticFindings(what: Measurement['fixed'][number], controls: readonly ControlFact[]): Finding[] {
  const settings = GOVERNORS[what].flatMap(([id, manual]) => {
    const control = controls.find((each) => each.id === id);
    return control?.value === undefined || control.value === manual ? [] : [[control.name, String(manual)] as const];
  });
  if (settings.length === 0) return [];
  const text = `hold it with ${settings.map(([name, value]) => `--control ${name}=${value}`).join(' ')}`;
  const remedies = [{ text, controls: Object.fromEntries(settings) }];
  const message = `The ${what} is automatic, so it may have changed between frames.`;
  return [finding('warning', 'automatic-mode', message, { remedies })];
}

export function conditionFindings(
  { fixed, wantsRaw }: Pick<Measurement, 'fixed' | 'wantsRaw'>,
  { controls = [], isCompressed }: Circumstances,
  model: string,
): Finding[] {
  const automatic = fixed.flatMap((what) => automaticFindings(what, controls));
  if (!wantsRaw || (!isCompressed && (model === 'bayer' || model === 'grey'))) return automatic;
  const message = isCompressed
    ? 'The frames were compressed, which smooths noise and edges. The figures describe the whole camera, not its sensor.'
    : 'The frames are processed colour, not raw. The figures describe the whole camera, not its sensor.';
  return [...automatic, finding(isCompressed ? 'warning' : 'note', 'processed-data', message)];
}

export const damagedFramesFinding = (count: number): Finding =>
  finding('note', 'frames-left-out', `${counted(count, 'damaged frame')} ${count === 1 ? 'was' : 'were'} left out.`);

export const changedModeFinding = (frame: number): Finding =>
  finding('warning', 'frames-left-out', `The format or size changes at frame ${frame}, so measuring stopped there.`);
