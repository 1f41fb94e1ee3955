import { isClosed, problemOf, sentence } from '../../core/model/failure';

export interface Notice {
  readonly text: string;
  readonly isError?: boolean;
  readonly offer?: { readonly label: string; run(): unknown };
}

const SHOWN_MILLISECONDS = 8000;

/** Passing messages. Errors stay until they are dismissed. */
class Notices {
  list = $state.raw<Notice[]>([]);

  say(notice: Notice): void {
    this.list = [...this.list.filter(({ text }) => text !== notice.text).slice(-2), notice];
    if (!notice.isError) setTimeout(() => this.dismiss(notice), SHOWN_MILLISECONDS);
  }

  dismiss(notice: Notice): void {
    this.list = this.list.filter((other) => other !== notice);
  }

  /** Runs something that the user asked for, and tells them if it fails. */
  async attempt(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      const problem = problemOf(error);
      if (!isClosed(problem)) this.say({ text: sentence(problem), isError: problem.code !== 'cancelled' });
    }
  }
}

export const notices = new Notices();
