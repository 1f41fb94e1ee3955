/** A shell on a board that stays open, and runs one script after another. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { byteSize } from '../../../core/common/numbers';
import { lostLinkFinding } from '../../../core/diagnosis/reports/boards';
import type { BoardAddress } from '../../../core/model/board-address';
import { Failure, failureFrom } from '../../../core/model/failure';
import { connectionFailure } from './refusals';
import { pause, Session } from './session';
import { BEAT, SETTINGS, watchdogScript } from './watchdog';
import { printable } from './words';

export const LONGEST_ANSWER = 2 ** 23;
const ERRORS_KEPT = 8192;
/** The shell hears no beat while it runs a command, so this must be more than most take. */
const SILENT_SECONDS = 40;
/** Someone may be looking for a password. */
const LOGIN_SECONDS = 180;
const LOOK_MILLISECONDS = 2;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

interface Call {
  readonly deadline: number;
  answer?: string;
}

export class Shell {
  private readonly session: Session;
  /** It ends each answer. */
  private readonly marker = randomUUID();
  private readonly calls: Call[] = [];
  private received = '';
  private said = '';
  private isLoggedIn = false;
  private failure?: Failure;

  private constructor(private readonly address: BoardAddress) {
    this.session = new Session(address, 'commands');
  }

  static async open(address: BoardAddress, stop?: AbortSignal): Promise<Shell> {
    const shell = new Shell(address);
    const cancel = (): void => shell.fail(new Failure('cancelled', 'Connecting was stopped', 'try again'));
    // An ssh that is asking for a password would stay on the terminal.
    for (const signal of SIGNALS) process.once(signal, cancel);
    stop?.addEventListener('abort', cancel);
    try {
      // Whatever the user's start-up files print comes before this answer.
      await shell.answerLater(shell.send(`${SETTINGS}\n${watchdogScript(SILENT_SECONDS)}`, LOGIN_SECONDS));
    } finally {
      for (const signal of SIGNALS) process.off(signal, cancel);
      stop?.removeEventListener('abort', cancel);
    }
    shell.isLoggedIn = true;
    shell.session.startBeating(`${BEAT}\n`);
    return shell;
  }

  /** Gives all that the script wrote, its errors too. */
  run(script: string, seconds: number): string {
    const call = this.sendAlone(script, seconds);
    for (;;) {
      const answer = this.answerTo(call);
      if (answer !== undefined) return answer;
      pause();
    }
  }

  async runLater(script: string, seconds: number): Promise<string> {
    return this.answerLater(this.sendAlone(script, seconds));
  }

  private sendAlone(script: string, seconds: number): Call {
    return this.send(`(\n${script}\n) </dev/null 2>&1`, seconds);
  }

  private send(script: string, seconds: number): Call {
    if (this.failure) throw this.failure;
    const call = { deadline: performance.now() + 1000 * seconds };
    this.calls.push(call);
    this.session.input.write(`${script}\necho ${this.marker}\n`);
    return call;
  }

  private async answerLater(call: Call): Promise<string> {
    for (;;) {
      const answer = this.answerTo(call);
      if (answer !== undefined) return answer;
      await sleep(LOOK_MILLISECONDS);
    }
  }

  private answerTo(call: Call): string | undefined {
    if (call.answer === undefined && !this.failure) this.receive();
    if (call.answer !== undefined) return call.answer;
    if (performance.now() > call.deadline) this.fail(this.lateFailure());
    if (this.failure) throw this.failure;
    return undefined;
  }

  private receive(): void {
    const { input, output, errors } = this.session;
    input.write();
    const news = output?.read() ?? '';
    this.said = (this.said + errors.read()).slice(-ERRORS_KEPT);
    if (news) this.sortOut(news);
    if (this.received.length > LONGEST_ANSWER) this.fail(this.floodFailure());
    // ssh may close its output before it says why.
    if (output?.isClosed && (errors.isClosed || this.isLoggedIn)) this.fail(this.endFailure());
  }

  private sortOut(news: string): void {
    const answers = (this.received + news).split(`${this.marker}\n`);
    this.received = answers.pop() ?? '';
    for (const answer of answers) {
      const call = this.calls.shift();
      if (call) call.answer = printable(answer);
    }
  }

  private endFailure(): Failure {
    if (!this.isLoggedIn) return connectionFailure(this.address, this.received + this.said);
    return failureFrom('disconnected', lostLinkFinding(this.address.board));
  }

  private lateFailure(): Failure {
    if (!this.isLoggedIn) return connectionFailure(this.address, `${this.said}\nThe login timed out`);
    const cause = `${this.address.board} did not finish a command in time`;
    return new Failure('device-error', cause, 'read "dmesg" on the board, since its driver may hang');
  }

  private floodFailure(): Failure {
    const cause = `${this.address.board} answered a command with over ${byteSize(LONGEST_ANSWER)}`;
    return new Failure('too-large', cause, "check the board's v4l-utils, and its shell's start-up files");
  }

  private fail(failure: Failure): void {
    this.failure ??= failure;
    this.session.end();
  }
}
