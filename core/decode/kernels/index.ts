/** AssemblyScript kernels. Each works on one row in scratch memory, and may read and write a little past its end. */
export { flipSigns, gather, lookUp, unpack } from './unpack';
export { fixedPoint, paintFromTable, shuffleRgba } from './integer';
export { applyCurve, applyMatrix, clampRows, hsvToRgb, liftChroma, packRgba, toFloats, unpremultiply } from './float';
export { bilinear, malvar } from './demosaic';
export { countBytes, countSamples, shrink } from './reduce';
