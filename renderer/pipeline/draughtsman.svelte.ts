import Elk from 'elkjs/lib/elk-api.js';
import workerUrl from 'elkjs/lib/elk-worker.min.js?url';
import { problemOf, type Problem } from '../../core/model/failure';
import type { Emphasis } from '../../core/pipeline/drawing/emphasis';
import { layOut } from '../../core/pipeline/drawing/layout';
import type { Drawn } from '../../core/pipeline/drawing/sheet';
import type { Graph } from '../../core/pipeline/graph';

/** Lays graphs out in a worker, which lives only while the view is open. */
export class Draughtsman {
  /** The last one stays until the next is ready. */
  drawn = $state.raw<Drawn>();
  problem = $state.raw<Problem>();
  private readonly engine = new Elk({ workerUrl, algorithms: ['layered'] });
  private requests = 0;

  async draw(graph: Graph, emphasis: Emphasis, only?: ReadonlySet<number>): Promise<void> {
    const request = ++this.requests;
    const outcome = await layOut(this.engine, graph, emphasis, only).catch(problemOf);
    if (request !== this.requests) return;
    this.drawn = 'cards' in outcome ? { graph, layout: outcome } : undefined;
    this.problem = 'cards' in outcome ? undefined : outcome;
  }

  end(): void {
    this.engine.terminateWorker();
  }
}
