/** What a run of frames says of those that wrap round. Flags that mend one frame may spoil the others. */
import { counted, grouped } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import { spareBytes } from '../picture/crop';
import { hasSmallIntegers } from '../picture/quick-samples';
import type { Origin } from '../picture/subject';
import { wrapOf, type Wrap } from '../picture/wrap';
import { RESTART, wrapFinding } from '../picture/wrapped-picture';

const MOST_KEPT = 64;
const LISTED = 20;
const FEWEST_REPEATS = 4;
/** A frame whose seam was missed does not make the others the odd ones. */
const NEARLY_ALL = 0.8;

interface Wrapped {
  readonly index: number;
  readonly wrap: Wrap;
  readonly found: Finding;
}

/** Looks at every frame, which is quick, since a single one may be out of step. */
export class Wraps {
  private readonly wrapped: Wrapped[] = [];
  private frames = 0;
  private count = 0;
  private cut?: { readonly step: number; readonly skip: number; readonly origin: Origin };

  /** Gives whether the frame wraps. */
  add(index: number, raster: Raster, origin: Origin): boolean {
    const { wrapped } = this;
    const { reading, layout } = raster;
    if (!hasSmallIntegers(raster)) return false;
    const wrap = wrapOf(raster, spareBytes(raster, origin));
    this.frames++;
    if (!wrap) return false;
    this.count++;
    this.cut ??= { step: reading.frameBytes ?? layout.bytes, skip: reading.skip ?? 0, origin };
    if (wrapped.length < MOST_KEPT) wrapped.push({ index, wrap, found: wrapFinding(raster, origin, wrap) });
    return true;
  }

  findings(): (Finding & { frames: number[] })[] {
    const { wrapped, count } = this;
    if (count === 0 || this.isChance()) return [];
    const found = this.drifting() ?? this.steady();
    return [{ ...found, count, frames: wrapped.slice(0, LISTED).map(({ index }) => index) }];
  }

  /** In a long film, some scene will line up like a seam for a moment. */
  private isChance(): boolean {
    const { wrapped, count, frames } = this;
    if (count >= frames / 4 || wrapped.some(({ wrap }) => wrap.isProven)) return false;
    const repeated = wrapped.filter(({ wrap }, place) => wrap.bytes === wrapped[place - 1]?.wrap.bytes);
    return repeated.length < FEWEST_REPEATS;
  }

  private steady(): Finding {
    const { wrapped, frames, count } = this;
    const [{ index, wrap, found }] = wrapped;
    if (frames === 1) return found;
    const message = `Frame ${index}${count > 1 ? ` and ${count - 1} more` : ''}: ${found.message}`;
    const alike = wrapped.filter((other) => other.wrap.bytes === wrap.bytes).length / wrapped.length;
    if (alike * count >= NEARLY_ALL * frames) return { ...found, message };
    const others = alike < 1 ? 'The seam is elsewhere in other frames' : 'The other frames are in step';
    const withoutFlags = message.replace(/ The flags .*/, '');
    return {
      ...found,
      message: `${withoutFlags} ${others}, so no flags suit them all.`,
      mend: undefined,
      remedies: [RESTART],
    };
  }

  /** In a headerless file, a seam that moves steadily shows that the frames are longer or shorter than they are cut. */
  private drifting(): Finding | undefined {
    const { wrapped, cut } = this;
    if (!cut || wrapped.length < 2 || wrapped[0].wrap.kind === 'rows') return undefined;
    const signed = (bytes: number): number => bytes - cut.step * Math.round(bytes / cut.step);
    const drifts = wrapped.slice(1).map(({ index, wrap }, before) => {
      return signed(wrap.bytes - wrapped[before].wrap.bytes) / (index - wrapped[before].index);
    });
    const timesSeen = (drift: number): number => drifts.filter((other) => other === drift).length;
    const drift = drifts.reduce((a, b) => (timesSeen(b) > timesSeen(a) ? b : a));
    if (drift === 0 || !Number.isInteger(drift) || timesSeen(drift) <= drifts.length / 2) return undefined;
    const { index, wrap } = wrapped[drifts.indexOf(drift)];
    const start = signed(wrap.bytes - index * drift);
    const frameBytes = cut.step + drift;
    if (drifts.length < 2 && start !== 0 && start !== drift) return undefined;

    const skip = cut.skip + (start < 0 ? start + frameBytes : start);
    const seen = `The picture wraps around, and its seam moves by ${counted(Math.abs(drift), 'byte')} a frame`;
    const why = drift > 0 ? 'as when each has a header or a trailer' : 'so each lacks bytes, or the size is wrong';
    const message = `${seen}: the frames are ${grouped(frameBytes)} bytes apart, not ${grouped(cut.step)}, ${why}.`;
    const canMend = cut.origin.isHeaderless && drift > 0;
    return finding('error', 'wrapped-picture', message, {
      confidence: 'likely',
      ...(canMend ? { mend: { frameBytes, ...(skip > 0 && { skip }) } } : { remedies: [RESTART] }),
    });
  }
}
