/** All are deviations in stored values, but for `mean` and `snr`. The fixed ones are null where the scene has detail. */
export interface ChannelNoise {
  readonly name: string;
  readonly mean: number;
  readonly temporal: number;
  /** The fixed pattern of single pixels, of rows and of columns, and the three together. */
  readonly fixed: number | null;
  readonly row: number | null;
  readonly column: number | null;
  readonly fixedTotal: number | null;
  /** Of the temporal noise, what whole rows share. */
  readonly temporalRow: number;
  /** In decibels, against the temporal noise alone. Null for chroma, and in the dark. */
  readonly snr: number | null;
}

export interface Noise {
  readonly channels: readonly ChannelNoise[];
  /** Measured if `isDark`, and otherwise the reading's. */
  readonly blackLevel: number | null;
  readonly isDark: boolean;
  readonly isRaw: boolean;
  /** One channel's row and column means, without the shading. */
  readonly profiles: {
    readonly channel: string;
    readonly rows: readonly number[];
    readonly columns: readonly number[];
  };
}
