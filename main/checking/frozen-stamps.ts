import { Stamps } from '../../core/diagnosis/stream/stamps';
import { Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import type { Source } from '../sources/source';

const FRAMES_READ = 12;

/** The finding, if a file's first frames all have one timestamp. A sound file costs two frames. */
export async function frozenStamps(source: Source): Promise<Finding[]> {
  if (source.isLive || source.info.isHeaderless) return [];
  const stamps = new Stamps();
  try {
    for (let index = 0; index < FRAMES_READ && !stamps.hasAdvanced; index++) {
      const delivery = await source.read(index);
      if (!delivery || (delivery.frame.timestamp === 0 && !source.info.device)) break;
      stamps.add(delivery.frame);
    }
  } catch (error) {
    // A damaged frame says so when it is shown.
    if (!(error instanceof Failure)) throw error;
  }
  return stamps.hasAdvanced ? [] : stamps.findings(source.info);
}
