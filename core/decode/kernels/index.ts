/** AssemblyScript kernels. Each works on one row in scratch memory, and may read and write a little past its end. */
export { flipSigns, gather, lookUp, roundToBytes, unpack } from './unpack';
export { fixedPoint, paintFromTable, pairedChroma, shuffleRgba, widenRgba } from './integer';
export {
  applyCurve,
  applyMatrix,
  applyTable,
  clampRows,
  hsvToRgb,
  liftChroma,
  packRgba,
  packBytes,
  toFloats,
  unpremultiply,
} from './float';
export { changeGamut } from './gamut';
export { bilinear, bilinearRgba, malvar } from './demosaic';
export { countBytes, countSamples, foldPairs } from './count';
export { shrink, sumTaps } from './shrink';
export { pixelErrors, sampleErrors } from './errors';
