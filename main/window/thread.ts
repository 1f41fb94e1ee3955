/** A worker thread whose methods are called by name, and whose failures come back as `Failure`s. */
import { expose, releaseProxy, wrap, type Remote } from 'comlink';
import { MessageChannel, parentPort, type MessagePort, type Worker } from 'node:worker_threads';
import type { WorkspaceEvent } from '../../core/bridge/bridge';
import { attempt, closedFailure, Failure, unwrap, type Outcome } from '../../core/model/failure';
import { WaitingCalls } from '../../core/common/waiting-calls';
import { endpoint } from './endpoint';
import { takeWorker } from './start/workers';

type Method = (...args: never[]) => unknown;
type Methods<Api> = { [Name in keyof Api as Api[Name] extends Method ? Name : never]: Extract<Api[Name], Method> };
type Call = (name: string, args: unknown[]) => Promise<Outcome<unknown>>;

export type Emit = (event: WorkspaceEvent) => void;

/** A thread's first message. The thread may have started before any of this was known. */
interface Briefing<Data> {
  readonly events: MessagePort;
  readonly data: Data;
  readonly environment: NodeJS.ProcessEnv;
}

/** The thread's side. A call goes to the first of the objects that has the method. */
export function serve<Data>(make: (emit: Emit, data: Data) => readonly object[]): void {
  const port = parentPort;
  port?.once('message', ({ events, data, environment }: Briefing<Data>) => {
    Object.assign(process.env, environment);
    const servers = make((event) => events.postMessage(event), data) as Record<
      string,
      (...args: unknown[]) => unknown
    >[];
    const call: Call = (name, args) =>
      attempt(() => servers.find((server) => typeof server[name] === 'function')?.[name](...args));
    expose(call, endpoint(port));
  });
}

interface Running {
  readonly worker: Worker;
  readonly call: Remote<Call>;
}

/** Starts when first called, and again after a crash. */
export class Thread<Api> {
  private running?: Running;
  private readonly waiting = new WaitingCalls();
  private isEnded = false;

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
    if (this.isEnded) throw closedFailure();
    const { call } = this.start();
    const outcome = await this.waiting.watch<Outcome<unknown>>(call(name as string, args));
    return unwrap(outcome) as never;
  }

  start(): Running {
    if (this.running) return this.running;
    const { port1, port2: events } = new MessageChannel();
    const worker = takeWorker(this.entry);
    const briefing: Briefing<unknown> = { events, data: this.data, environment: { ...process.env } };
    worker.postMessage(briefing, [events]);
    port1.on('message', this.emit);
    worker.on('error', (error) => this.crashed(error));
    this.running = { worker, call: wrap<Call>(endpoint(worker)) };
    return this.running;
  }

  /** For good. It resolves when the thread has gone. */
  async end(): Promise<void> {
    const { worker, call } = this.running ?? {};
    call?.[releaseProxy]();
    this.isEnded = true;
    this.running = undefined;
    this.waiting.failAll(closedFailure());
    await worker?.terminate();
  }

  private crashed({ message }: Error): void {
    const failure = new Failure(
      'internal',
      `A thread of Planescope crashed (${message})`,
      'try again, and please report it',
    );
    this.running = undefined;
    this.waiting.failAll(failure);
    this.onCrash?.(failure);
  }
}
