/**
 * AssemblyScript kernels. Each works on one row in scratch memory, and may read and write a little past its end.
 * V8 keeps constant vectors out of a loop only if it is a `do` loop, so rows have at least one pixel.
 */
export { flipSigns, gather, lookUp, roundToBytes, unpack, widenToBytes } from './unpack';
export { fixedPoint, paintFromTable } from './integer';
export { dropAlpha, narrowRgba, shuffleRgba, widen444, widen4444, widen555, widen5551, widen565 } from './packed';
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
export { bilinear, bilinearFloats, bilinearRgba, malvar, malvarFloats } from './demosaic';
export { countBytes, countSamples, foldPairs } from './count';
export { shrink, sumTaps, sumTapsOfTwo } from './shrink';
export { pixelErrors, sampleErrors } from './errors';
export { deepFromTable, deepRgb, deepYcbcr, lookUpFloats, packDeep } from './deep';
export { applyPower } from './power';
export { followTable, tableAddresses } from './chroma-table';
