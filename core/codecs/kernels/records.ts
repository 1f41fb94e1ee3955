/** What the sensor codes' kernels read. This file is both AssemblyScript and TypeScript. */

/** How one DPCM code makes a sample from the prediction: the byte offset of each field, all i16. */
export enum DpcmRule {
  /** The bits of the prediction that stay: all for a difference, and none for a coarse value. */
  kept = 0,
  added = 2,
  /** Below this prediction, one less is added. */
  threshold = 4,
  size = 8,
}
