/** When the focus score misleads. */
import type { Failure } from '../../model/failure';
import { finding, type Finding } from '../../model/finding';
import type { Codes } from '../check';
import { cannotMeasure } from './conditions';

export const FOCUS_CODES: Codes = {
  'focus-no-detail': 'The picture has no more detail than noise, so the focus score says nothing.',
  'focus-clipped': 'Part of the picture is clipped. Clipped lights grow as they blur, which can raise the focus score.',
};

export const tooDark = (): Failure =>
  cannotMeasure('The picture is black, so there is nothing to focus on.', 'uncap the lens, or lengthen the exposure');

export const NO_DETAIL = finding(
  'warning',
  'focus-no-detail',
  'The picture has little detail above its noise: the scene is blank or dark, or the lens is far out of focus.',
  { remedies: [{ text: 'aim at print or sharp edges in good light, and turn the lens through its whole range' }] },
);

export const clippedFinding = (share: number): Finding =>
  finding(
    'warning',
    'focus-clipped',
    `${Math.round(100 * share)}% of the picture is clipped at white. Clipped lights grow as they blur, so the score may peak out of focus.`,
    { remedies: [{ text: 'shorten the exposure, or choose a region without them' }] },
  );
