/** Why a picture's brightness cannot be had. */
import type { Failure } from '../../model/failure';
import { cannotMeasure } from './conditions';

export const notLight = (format: string): Failure =>
  cannotMeasure(`The samples of ${format.trim()} are no amounts of light.`, 'use a raw, grey, RGB or YUV format');

export const tooSmall = (least: number): Failure =>
  cannotMeasure(`This measurement needs ${least}x${least} pixels at least.`, 'choose a larger region or size');

export const lacksRows = (): Failure =>
  cannotMeasure('A frame lacks some of its rows.', 'check its format and size, or choose a region');
