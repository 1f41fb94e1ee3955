import { expose, transfer } from 'comlink';
import { attempt, type Outcome } from '../../core/model/failure';

export type Call = (name: string, args: unknown[]) => Promise<Outcome<unknown>>;

/** The worker's side: failures go back as data, and a bitmap is handed over rather than copied. */
export function serve(api: object): void {
  const call: Call = async (name, args) => {
    const outcome = await attempt(() => (api as Record<string, (...given: unknown[]) => unknown>)[name](...args));
    return 'value' in outcome && outcome.value instanceof ImageBitmap ? transfer(outcome, [outcome.value]) : outcome;
  };
  expose(call);
}
