import type { Endpoint } from 'comlink';
import type { MessagePort, Worker } from 'node:worker_threads';

/** Lets Comlink speak over a Node port. */
export function endpoint(port: MessagePort | Worker): Endpoint {
  const wrappers = new WeakMap<object, (data: unknown) => void>();
  return {
    postMessage: (message: unknown) => port.postMessage(message),
    addEventListener(_, listener) {
      const wrapper = (data: unknown): void => (listener as EventListener)({ data } as MessageEvent);
      wrappers.set(listener, wrapper);
      port.on('message', wrapper);
    },
    removeEventListener(_, listener) {
      const wrapper = wrappers.get(listener);
      if (wrapper) port.off('message', wrapper);
    },
  };
}
