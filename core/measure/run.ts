/** Runs any measurement, with the checks that they all share. */
import { counted } from '../common/numbers';
import { conditionFindings, cannotMeasure } from '../diagnosis/measuring/conditions';
import { typedName } from '../formats/names';
import { sizeText } from '../model/source';
import type { Raster } from '../decode/raster';
import type { Circumstances, Measured, Measurement, Meter, Shot } from './measurement';

const shapeOf = ({ reading }: Raster): string => `${typedName(reading.format)} ${sizeText(reading)}`;

export function checkRegion({ width, height }: Raster, { region }: Circumstances): void {
  if (!region || (region.x + region.width <= width && region.y + region.height <= height)) return;
  const message = `The region ${sizeText(region)}+${region.x}+${region.y} reaches outside the picture of ${width}x${height}.`;
  throw cannotMeasure(message, 'choose one inside it');
}

export class Run<Result> {
  frames = 0;
  private begun?: { readonly meter: Meter<Result>; readonly shape: string; readonly model: string };

  constructor(
    private readonly measurement: Measurement<Result>,
    private readonly circumstances: Circumstances,
  ) {}

  /** False, with nothing added, for a frame of another format or size than the first. */
  add(shot: Shot): boolean {
    const { raster } = shot;
    if (!this.begun) {
      checkRegion(raster, this.circumstances);
      const meter = this.measurement.start(this.circumstances);
      this.begun = { meter, shape: shapeOf(raster), model: raster.format.model };
    }
    if (shapeOf(raster) !== this.begun.shape) return false;
    this.begun.meter.add(shot);
    this.frames++;
    return true;
  }

  glance(): string | undefined {
    return this.begun?.meter.glance?.();
  }

  read(): Measured<Result> {
    const { fewest } = this.measurement.frames;
    if (!this.begun || this.frames < fewest) {
      const message = `This measurement needs ${counted(fewest, 'sound frame')} at least, and there ${this.frames === 1 ? 'is' : 'are'} ${this.frames}.`;
      throw cannotMeasure(message, 'record more frames, and measure the recording');
    }
    const { result, findings } = this.begun.meter.read();
    const conditions = conditionFindings(this.measurement, this.circumstances, this.begun.model);
    return { result, findings: [...conditions, ...findings] };
  }
}
