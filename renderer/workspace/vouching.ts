import { voucherFor } from '../../core/bridge/bridge';
import type { WorkspaceCall } from '../bridge';
import type { Shown } from './shown';

/** One message for several frames. */
const GATHER_MILLISECONDS = 120;

/** Tells the capture thread which live JPEGs were found whole, so that it checks only the others. */
export class Vouching {
  private readonly whole: Shown[] = [];

  constructor(private readonly call: WorkspaceCall) {}

  add(shown: Shown): void {
    if (this.whole.push(shown) === 1) setTimeout(() => this.send(), GATHER_MILLISECONDS);
  }

  private send(): void {
    const inOrder = this.whole.splice(0).sort((a, b) => a.index - b.index);
    const vouchers = inOrder.map(({ index, frame }) => voucherFor(index, frame));
    this.call('vouch', vouchers).catch(() => undefined);
  }
}
