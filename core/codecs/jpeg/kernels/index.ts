/** AssemblyScript kernels for JPEG and its relatives. */
export { bitPosition, readBits, readSymbol, startBits, unstuff } from './entropy';
export { baselineBlock, skipBlock } from './baseline';
export { inverseDct } from './idct';
