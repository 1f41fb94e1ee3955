/** The page's workers. Each starts when first needed, and again after a crash. */
import { wrap, type Remote } from 'comlink';
import { Failure, unwrap, type Outcome } from '../../core/model/failure';
import type { AnalysisApi } from './analysis';
import type { DecodeApi } from './decode';
import type { PaintApi } from './paint';

type Api = Record<string, (...args: never[]) => unknown>;
export type Call = (name: string, args: unknown[]) => Promise<Outcome<unknown>>;

/** Only a worker that has hung takes this long. */
const PATIENCE_MILLISECONDS = 90_000;

class RestartingWorker<Methods extends Api> {
  private running?: { remote: Remote<Call>; crash: () => void; waiting: Set<(error: Failure) => void> };

  constructor(
    private readonly create: () => Worker,
    private readonly onStart?: (worker: Worker) => void,
  ) {}

  start(): NonNullable<RestartingWorker<Methods>['running']> {
    if (this.running) return this.running;
    const [worker, waiting] = [this.create(), new Set<(error: Failure) => void>()];
    const crash = (): void => {
      worker.terminate();
      this.running = undefined;
      for (const reject of waiting)
        reject(
          new Failure(
            'internal',
            'A worker crashed on this frame and was started again',
            'please report it if it recurs',
          ),
        );
    };
    worker.addEventListener('error', crash);
    this.onStart?.(worker);
    return (this.running = { remote: wrap<Call>(worker), crash, waiting });
  }

  async call<Name extends keyof Methods & string>(
    name: Name,
    ...args: Parameters<Methods[Name]>
  ): Promise<Awaited<ReturnType<Methods[Name]>>> {
    const { remote, crash, waiting } = this.start();
    const outcome = await new Promise<Outcome<unknown>>((resolve, reject) => {
      const timer = setTimeout(crash, PATIENCE_MILLISECONDS);
      const done = (): void => (clearTimeout(timer), void waiting.delete(fail));
      const fail = (error: unknown): void => (done(), reject(error as Error));
      waiting.add(fail);
      remote(name, args).then((result) => (done(), resolve(result)), fail);
    });
    return unwrap(outcome) as never;
  }
}

export const painter = new RestartingWorker<PaintApi>(
  () => new Worker(new URL('./paint.ts', import.meta.url), { type: 'module', name: 'paint' }),
);
export const analyst = new RestartingWorker<AnalysisApi>(
  () => new Worker(new URL('./analysis.ts', import.meta.url), { type: 'module', name: 'analysis' }),
);

export const decodingWorker = (onStart: (worker: Worker) => void): RestartingWorker<DecodeApi> =>
  new RestartingWorker(
    () => new Worker(new URL('./decode.ts', import.meta.url), { type: 'module', name: 'decode' }),
    onStart,
  );
