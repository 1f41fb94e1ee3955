/** AssemblyScript kernels. Each works on one row in scratch memory, and may read and write a little past its end. */
export { flipSigns, gather, lookUp, roundToBytes, unpack, widenToBytes } from './unpack';
export { fixedPoint, paintFromTable } from './integer';
export { narrowRgba, shuffleRgba, widen444, widen4444, widen555, widen5551, widen565 } from './packed';
export {
  chromaFirst,
  fullBytes,
  fullWords,
  greyBytes,
  lumaFirst,
  planarBytes,
  planarWords,
  semiPlanarBytes,
  semiPlanarWords,
} from './ycbcr';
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
