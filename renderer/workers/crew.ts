/** A workspace's workers. Each starts when first needed, and again after a crash. */
import { releaseProxy, transfer, wrap, type Remote } from 'comlink';
import { closedFailure, Failure, unwrap, type Outcome } from '../../core/model/failure';
import { times } from '../../core/common/numbers';
import { WaitingCalls } from '../../core/common/waiting-calls';
import type { AnalysisApi } from './analysis';
import type { DecodeApi } from './decode';
import type { JpegApi } from './jpeg';
import type { MeasureApi } from './measure';
import type { PaintApi } from './paint';
import type { Call } from './serve';

type Api = Record<string, (...args: never[]) => unknown>;

/** Only a worker that has hung takes this long. */
const PATIENCE_MILLISECONDS = 90_000;

/** How many frames of an MJPEG stream are decoded at once. */
export const JPEG_LANES = Math.min(navigator.hardwareConcurrency, 4);

class RestartingWorker<Methods extends Api> {
  onStart?: (worker: Worker) => void;
  onCrash?: (failure: Failure) => void;
  calls = 0;
  private running?: { worker: Worker; remote: Remote<Call> };
  private readonly waiting = new WaitingCalls();
  private isEnded = false;

  constructor(private readonly create: () => Worker) {}

  start(): Remote<Call> {
    if (this.isEnded) throw closedFailure();
    if (this.running) return this.running.remote;
    const worker = this.create();
    worker.addEventListener('error', () => this.crash());
    this.onStart?.(worker);
    this.running = { worker, remote: wrap<Call>(worker) };
    return this.running.remote;
  }

  async call<Name extends keyof Methods & string>(
    name: Name,
    ...args: Parameters<Methods[Name]>
  ): Promise<Awaited<ReturnType<Methods[Name]>>> {
    const remote = this.start();
    const canvases = args.filter((arg: unknown) => arg instanceof OffscreenCanvas);
    const timer = setTimeout(() => this.crash(), PATIENCE_MILLISECONDS);
    this.calls++;
    try {
      return unwrap(await this.waiting.watch<Outcome<unknown>>(remote(name, transfer(args, canvases)))) as never;
    } finally {
      clearTimeout(timer);
      this.calls--;
    }
  }

  end(): void {
    this.isEnded = true;
    this.onStart = undefined;
    this.onCrash = undefined;
    this.stop(closedFailure());
  }

  private crash(): void {
    const failure = new Failure(
      'internal',
      'A worker crashed on this frame and was started again',
      'please report it if it recurs',
    );
    this.stop(failure);
    this.onCrash?.(failure);
  }

  private stop(why: Failure): void {
    // Or else Comlink would keep the calls that were under way, and their frames.
    this.running?.remote[releaseProxy]();
    this.running?.worker.terminate();
    this.running = undefined;
    this.waiting.failAll(why);
  }
}

export class Crew {
  readonly painter = new RestartingWorker<PaintApi>(
    () => new Worker(new URL('./paint.ts', import.meta.url), { type: 'module', name: 'paint' }),
  );
  readonly analyst = new RestartingWorker<AnalysisApi>(
    () => new Worker(new URL('./analysis.ts', import.meta.url), { type: 'module', name: 'analysis' }),
  );
  readonly decoder = new RestartingWorker<DecodeApi>(
    () => new Worker(new URL('./decode.ts', import.meta.url), { type: 'module', name: 'decode' }),
  );
  readonly measurer = new RestartingWorker<MeasureApi>(
    () => new Worker(new URL('./measure.ts', import.meta.url), { type: 'module', name: 'measure' }),
  );

  /** One more than the lanes, so that a frame for the panels holds up none for the screen. */
  private readonly jpegDecoders = times(
    JPEG_LANES + 1,
    () =>
      new RestartingWorker<JpegApi>(
        () => new Worker(new URL('./jpeg.ts', import.meta.url), { type: 'module', name: 'jpeg' }),
      ),
  );

  /** The first of the least busy, so that no more are started than the stream needs. */
  get jpegDecoder(): RestartingWorker<JpegApi> {
    return this.jpegDecoders.reduce((best, worker) => (worker.calls < best.calls ? worker : best));
  }

  end(): void {
    for (const worker of [this.painter, this.analyst, this.decoder, this.measurer, ...this.jpegDecoders]) worker.end();
  }
}
