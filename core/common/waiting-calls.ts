import type { Failure } from '../model/failure';

/** Calls to another thread, which can all be failed at once when that thread has gone. */
export class WaitingCalls {
  private readonly rejecters = new Set<(failure: Failure) => void>();

  watch<T>(call: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.rejecters.add(reject);
      void call.then(resolve, reject).finally(() => this.rejecters.delete(reject));
    });
  }

  failAll(failure: Failure): void {
    for (const reject of this.rejecters) reject(failure);
    this.rejecters.clear();
  }
}
