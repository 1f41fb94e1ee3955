/** Measures pictures that a script already has. */
import type { Picture } from '../../core/decode/picture';
import { rasterOf } from '../../core/decode/raster';
import { cannotMeasure } from '../../core/diagnosis/measuring/conditions';
import type { Circumstances, Measurement } from '../../core/measure/measurement';
import { Run } from '../../core/measure/run';
import type { Finding } from '../../core/model/finding';

export type Pictures = Picture | Iterable<Picture> | AsyncIterable<Picture>;
export type MeasureOptions = Pick<Circumstances, 'region' | 'corners' | 'fps'>;
export type Measuring<Result> = (
  pictures: Pictures,
  options?: MeasureOptions,
) => Promise<Result & { readonly findings: readonly Finding[] }>;

/** The pictures are taken to follow one another with no gap. */
export const measuring =
  <Result>(load: () => Promise<{ readonly measurement: Measurement<Result> }>): Measuring<Result> =>
  async (pictures, options = {}) => {
    const run = new Run((await load()).measurement, options);
    for await (const picture of 'reading' in pictures ? [pictures] : pictures) {
      if (!run.add({ raster: rasterOf(picture), sequence: run.frames }))
        throw cannotMeasure('The pictures differ in format or size.', 'measure each kind by itself');
    }
    const { result, findings } = run.read();
    return { ...result, findings };
  };
