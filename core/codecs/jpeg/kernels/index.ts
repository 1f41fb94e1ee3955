/** AssemblyScript kernels for JPEG and its relatives. */
export { bitPosition, readBits, readSymbol, startBits, unstuff } from './entropy';
export { filledBlocks, readBlocks, skipBlocks, soundBlocks } from './baseline';
export { fillSteps } from './steps';
export { paintBlocks } from './paint';
export { inverseDct } from './idct';
