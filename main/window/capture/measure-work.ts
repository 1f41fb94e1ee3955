import type { Circumstances } from '../../../core/measure/measurement';
import { closedFailure } from '../../../core/model/failure';
import type { ReadingChanges } from '../../../core/model/reading';
import type { Session } from './session';

/** What a measurement asks of a session's source. Its code is loaded late, or it would slow the first picture. */
export class MeasureWork {
  constructor(private readonly session: Session) {}

  async circumstances(changes: ReadingChanges): Promise<Circumstances> {
    const { circumstancesOf } = await import('../../measuring/measure-source');
    const { feed } = this.session;
    if (!feed) throw closedFailure();
    return circumstancesOf(feed.source, { changes });
  }
}
