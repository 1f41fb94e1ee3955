/** What measuring flicker gives. Depths are amplitudes as shares of the mean, in stored values less black. */
export interface FlickerResult {
  /** The light's 100 or 120. Null where there is no flicker, or the frames cannot tell which it is. */
  readonly hertz: number | null;
  /** 0 where none was found. */
  readonly depth: number;
  /** Where none was found: the most that could be hidden in what the frames do. */
  readonly depthBound: number | null;
  /** `rolling` and `standing` are bands; `pulsing` is the whole picture at once. */
  readonly kind: 'rolling' | 'pulsing' | 'standing' | 'none';
  /** Those of 100 and 120 that fit what was seen. */
  readonly candidates: readonly number[];
  /** Those of 100 and 120 that stand still at this frame rate. */
  readonly hidden: readonly number[];
  readonly fps: number | null;
  /** From one band to the next. */
  readonly rowsApart: number | null;
  readonly cyclesPerFrame: number | null;
  /** Each as a share of the mean frame, less 1: the newest frame from top to bottom, and each frame's middle row. */
  readonly rows: readonly { readonly y: number; readonly change: number | null }[];
  readonly history: readonly { readonly frame: number; readonly change: number }[];
}
