/** A worker thread whose methods are called by name, and whose failures come back as `Failure`s. */
import { expose, wrap } from 'comlink';
import { join } from 'node:path';
import { MessageChannel, parentPort, Worker, workerData, type MessagePort } from 'node:worker_threads';
import type { BridgeEvent } from '../../core/bridge/bridge';
import { attempt, Failure, unwrap, type Outcome } from '../../core/model/failure';
import { endpoint } from './endpoint';

type Method = (...args: never[]) => unknown;
type Methods<Api> = { [Name in keyof Api as Api[Name] extends Method ? Name : never]: Extract<Api[Name], Method> };
type Call = (name: string, args: unknown[]) => Promise<Outcome<unknown>>;

export type Emit = (event: BridgeEvent) => void;

/** The thread's side. */
export function serve<Data>(make: (emit: Emit, data: Data) => object): void {
  const { events, data } = workerData as { events: MessagePort; data: Data };
  const api = make((event) => events.postMessage(event), data) as Record<string, (...args: unknown[]) => unknown>;
  const call: Call = (name, args) => attempt(() => api[name](...args));
  if (parentPort) expose(call, endpoint(parentPort));
}

/** Starts when first called, and again after a crash. */
export class Thread<Api> {
  private running?: { call: Call; waiting: Set<(error: Failure) => void> };

  constructor(
    private readonly entry: string,
    private readonly emit: Emit,
    private readonly data?: unknown,
    private readonly onCrash?: (failure: Failure) => void,
  ) {}

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  async call<Name extends keyof Methods<Api>>(
    name: Name,
    ...args: Parameters<Methods<Api>[Name]>
  ): Promise<Awaited<ReturnType<Methods<Api>[Name]>>> {
    const { call, waiting } = this.start();
    const outcome = await new Promise<Outcome<unknown>>((resolve, reject) => {
      waiting.add(reject);
      void call(name as string, args)
        .then(resolve, reject)
        .finally(() => waiting.delete(reject));
    });
    return unwrap(outcome) as never;
  }

  start(): NonNullable<Thread<Api>['running']> {
    if (this.running) return this.running;
    const { port1, port2: events } = new MessageChannel();
    const worker = new Worker(join(import.meta.dirname, `${this.entry}.js`), {
      workerData: { events, data: this.data },
      transferList: [events],
    });
    const waiting = new Set<(error: Failure) => void>();
    port1.on('message', this.emit);
    worker.on('error', (error) => {
      const failure = new Failure(
        'internal',
        `A thread of Planescope crashed (${error.message})`,
        'try again, and please report it',
      );
      this.running = undefined;
      for (const reject of waiting) reject(failure);
      this.onCrash?.(failure);
    });
    return (this.running = { call: wrap<Call>(endpoint(worker)), waiting });
  }
}
