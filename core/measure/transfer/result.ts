export interface Transfer {
  /** Stored values for each electron. */
  readonly gain: number;
  /** In electrons. */
  readonly readNoise: number;
  /** In electrons, and then two in decibels. All three are null if the sensor never saturated. */
  readonly capacity: number | null;
  readonly dynamicRange: number | null;
  readonly bestSnr: number | null;
  /** In stored values. */
  readonly darkNoise: number;
  readonly blackLevel: number;
  /** Only a data set with calibrated light gives it. */
  readonly quantumEfficiency: number | null;
  /** Only a data set gives these: in stored values, and as a share of the signal. */
  readonly dsnu?: number;
  readonly prnu?: number;
  readonly channel: string;
  /** What the light adds to the dark, in stored values and their squares. */
  readonly curve: readonly { readonly signal: number; readonly variance: number }[];
}
