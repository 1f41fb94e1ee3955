/** Runs one measurement at a time. */
import { codecNameOf } from '../../core/codecs/registry';
import { decodedPicture, rawPicture } from '../../core/decode/picture';
import { changedModeFinding, damagedFramesFinding } from '../../core/diagnosis/measuring/conditions';
import type { Circumstances, Measurement } from '../../core/measure/measurement';
import { measurementNamed } from '../../core/measure/measurements';
import { Relay } from '../../core/measure/relay';
import { Run } from '../../core/measure/run';
import type { MeasuredSource } from '../../core/measure/saved';
import type { Sheet } from '../../core/measure/sheet';
import { soundShot, type Candidate } from '../../core/measure/sound-shot';
import { closedFailure } from '../../core/model/failure';
import { serve } from './serve';

export type Traits = Pick<Measurement, 'frames' | 'takesCorners' | 'wantsEveryFrame'>;

export interface Report extends MeasuredSource {
  readonly sheet: Sheet;
}

export interface Gathered {
  readonly frames: number;
  readonly damaged: number;
  /** The number of a frame whose format or size is not the first's. */
  readonly changedAt?: number;
}

interface Task {
  readonly measurement: Measurement;
  readonly runs: Relay<unknown> | Run<unknown>;
  damaged: number;
  changedAt?: number;
}

let task: Task | undefined;

const load = async (name: string): Promise<Measurement> => (await measurementNamed(name).load()).measurement;
const runOf = ({ runs }: Task): Run<unknown> => (runs instanceof Relay ? runs.current : runs);

function begun(): Task {
  if (!task) throw closedFailure();
  return task;
}

function withPicture(candidate: Candidate): Candidate {
  const { frame, reading, decoded } = candidate;
  if (!codecNameOf(reading)) return { ...candidate, decoded: undefined, picture: rawPicture(frame, reading) };
  return { ...candidate, picture: decoded && decodedPicture(decoded, reading) };
}

const api = {
  async traits(name: string): Promise<Traits> {
    const { frames, takesCorners, wantsEveryFrame } = await load(name);
    return { frames, takesCorners, wantsEveryFrame };
  },

  /** With `isEndless`, old frames stop counting as new ones come. */
  async start(name: string, circumstances: Circumstances, isEndless: boolean): Promise<void> {
    const measurement = await load(name);
    const runs = isEndless ? new Relay(measurement, circumstances) : new Run(measurement, circumstances);
    task = { measurement, runs, damaged: 0 };
  },

  /** With no candidate, the frame could not even be read. */
  add(index: number, candidate: Candidate | undefined): Gathered {
    const own = begun();
    const before = runOf(own);
    const shot = candidate && soundShot(withPicture(candidate));
    if (!shot) own.damaged++;
    else if (!own.runs.add(shot)) own.changedAt = index;
    if (runOf(own) !== before) own.damaged = 0;
    return { frames: runOf(own).frames, damaged: own.damaged, changedAt: own.changedAt };
  },

  /** Of what was measured elsewhere. */
  async report(name: string, measured: MeasuredSource): Promise<Report> {
    return { ...measured, sheet: (await load(name)).show(measured.result) };
  },

  read(): Report {
    const own = begun();
    const run = runOf(own);
    const { result, findings } = run.read();
    const leftOut = [
      ...(own.changedAt === undefined ? [] : [changedModeFinding(own.changedAt)]),
      ...(own.damaged > 0 ? [damagedFramesFinding(own.damaged)] : []),
    ];
    return { result, frames: run.frames, findings: [...leftOut, ...findings], sheet: own.measurement.show(result) };
  },
};

export type MeasureApi = typeof api;
serve(api);
