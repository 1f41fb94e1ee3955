/** Brightness on a grid, and coarser copies of it. */

export interface Grid {
  readonly width: number;
  readonly height: number;
  /** Row by row. */
  readonly values: Float32Array;
}

interface Rows extends Pick<Grid, 'width' | 'height'> {
  row(y: number): Float32Array;
}

export const rowsOf = ({ width, height, values }: Grid): Rows => ({
  width,
  height,
  row: (y) => values.subarray(y * width, (y + 1) * width),
});

/** The means of squares of two by two. Each has all the colours of a mosaic. */
export function halved(source: Rows): Grid {
  const width = source.width >> 1;
  const height = source.height >> 1;
  const values = new Float32Array(width * height);
  for (let y = 0; y < 2 * height; y++) {
    const row = source.row(y);
    const start = (y >> 1) * width;
    for (let x = 0; x < width; x++) values[start + x] += 0.25 * (row[2 * x] + row[2 * x + 1]);
  }
  return { width, height, values };
}
